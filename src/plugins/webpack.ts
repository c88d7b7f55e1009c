import { JsonexError, type ParseOptions } from '../index.js';
import { inputOf } from './input.js';
import { commonJsSource } from './module-source.js';

/** As much of a loader's context as is used here. */
interface LoaderContext {
  resourcePath: string;
  getOptions(): ParseOptions;
  _module?: { type?: string };
}

/**
 * The loader for webpack, Rspack and Next.js, with which a `.jsonex` file can be imported or required. It
 * takes the options of `parse`. Placeholders and `$extends` are not resolved; `loadConfig` does that.
 */
export default function jsonex(this: LoaderContext, text: string): string | Uint8Array {
  const { resourcePath: file } = this;
  const options = this.getOptions();
  const input = inputOf(text, file, options);
  // `new URL('./app.jsonex', import.meta.url)` and rules for assets ask for the file itself.
  if (this._module?.type?.startsWith('asset')) return input;
  try {
    return commonJsSource(input, { ...options, file });
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    // These tools print the stack, which says nothing about the file.
    const message = [error.message, error.frame].filter(Boolean).join('\n');
    throw Object.assign(new Error(message), { stack: '', hideStack: true });
  }
}
