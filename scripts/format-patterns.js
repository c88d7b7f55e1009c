// `t.string` takes five patterns from ajv-formats, a CommonJS file of which a bundler can drop nothing.
// The rest of that file would cost every model file 2 KB, and every process start-up time.
import { fullFormats } from 'ajv-formats/dist/formats.js';

const NAMES = ['email', 'uuid', 'hostname', 'ipv4', 'ipv6'];

/** An esbuild plugin that gives `t.string` only the patterns of its own formats. */
export const formatPatterns = {
  name: 'format-patterns',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^ajv-formats/ }, ({ path, importer }) =>
      /constraints[/\\]string\.ts$/.test(importer) ? { path, namespace: 'patterns' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'patterns' }, () => ({
      contents: `export const fullFormats = { ${NAMES.map((name) => `${name}: ${fullFormats[name]}`)} };`,
    }));
  },
};
