/**
 * The `$comment` of the parts of a schema that only let a config file write a placeholder or a
 * directive. Messages and completions pass over them.
 */
export const LAYER_FORM = 'placeholder or directive';
