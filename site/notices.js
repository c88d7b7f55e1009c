import { noticesOf } from '../scripts/notices.js';

/** A Vite plug-in that writes the licences of the bundled packages, which whoever hosts the site passes on. */
export const notices = {
  name: 'notices',
  apply: (_, { isSsrBuild }) => !isSsrBuild,
  generateBundle(_, bundle) {
    const files = Object.values(bundle).flatMap(({ moduleIds = [] }) => moduleIds);
    const inputs = Object.fromEntries(files.map((file) => [file.replace('\0', ''), {}]));
    const source = noticesOf([{ metafile: { inputs } }]);
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-NOTICES.txt', source });
  },
};
