// `npm run test:memory` runs this, since it is slow.
import { expect } from 'chai';
import { node, projectWith } from './support/index.js';

describe('the library', () => {
  const run = (main, ...flags) =>
    node([...flags, 'main.js'], { cwd: projectWith({ 'main.js': main }) });

  it('lets go of its input, even after an error', () => {
    const { stdout, stderr } = run(
      `
      import { format, JSONCoder, parse, parseTree } from 'jsonex';
      const used = () => (gc(), gc(), process.memoryUsage().heapUsed);
      function read(work, ending) {
        try { work(\`/*\${' '.repeat(30e6)}*/ {a: "\\\\u0041", b: 0x1234567890, c: "2020-01-31T00:00:00.000Z"\${ending}\`); } catch {}
      }
      class Row { c = new Date(0); }
      const before = used();
      for (const work of [parse, parseTree, format, (text) => JSONCoder.decode(text, Row)]) {
        for (const ending of ['}', ' x', ', c: x']) {
          read(work, ending);
          if (used() - before > 10e6) console.log(String(work), ending);
        }
      }
      console.log('done');`,
      '--expose-gc',
    );
    expect(stdout, stderr).to.equal('done\n');
  });
});
