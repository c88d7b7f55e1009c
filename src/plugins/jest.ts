// The transform for Jest.
import type { ParseOptions } from '../index.js';
import { inputOf } from './input.js';
import { commonJsSource, moduleSource } from './module-source.js';

/** As much of Jest's options for a transform as is used here. */
interface TransformOptions {
  supportsStaticESM?: boolean;
}

/** As much of a Jest transformer as is used here. */
interface JestTransformer {
  canInstrument: boolean;
  getCacheKey(text: string, file: string, options: TransformOptions): string;
  process(text: string, file: string, options: TransformOptions): { code: string };
}

/**
 * Makes the transform with which a test can import or require a `.jsonex` file. Jest calls this function
 * with the options in its config, which are those of `parse`.
 */
export function createTransformer(options: ParseOptions = {}): JestTransformer {
  const compile = (text: string, file: string, { supportsStaticESM }: TransformOptions): string => {
    const sourceOf = supportsStaticESM ? moduleSource : commonJsSource;
    return sourceOf(inputOf(text, file, options), { ...options, file });
  };
  return {
    // Jest then adds no counters, so that coverage leaves the file out, as it does a `.json` file.
    canInstrument: true,
    // Jest's own key would miss an upgrade of jsonex, and a change in bytes that are not UTF-8.
    getCacheKey: compile,
    process: (...args) => ({ code: compile(...args) }),
  };
}

/** The transform as one object, which is how Jest loads it. */
const transform = { createTransformer };
export default transform;
