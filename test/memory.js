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

  it('keeps nothing for each fresh view or class', () => {
    const { stdout, stderr } = run(
      `
      import { defineType, JSONCoder, t } from 'jsonex';
      const { decode, decodeTo, encode } = JSONCoder;
      const used = () => (gc(), gc(), process.memoryUsage().heapUsed);
      class User { name = ''; password = ''; }
      defineType(User, { fields: { password: { secret: { showIn: ['own'] } } } });
      class Shape { size = 0; }
      defineType(Shape, { subtype: () => class extends Shape {} });
      const Public = t.pick(User, 'name');
      const subclass = () => class extends User {};
      const works = [
        (id) => encode(new User(), { view: ['u' + id] }),
        () => encode(new (subclass())()),
        () => encode(new (subclass())(), {}, Public),
        () => encode({ password: '' }, {}, subclass()),
        () => decodeTo('password: "[Masked]"', new (subclass())()),
        () => decode('size: 1', Shape),
      ];
      const COUNT = 2000;
      let id = 0;
      for (const work of works) {
        const usedAfter = (count) => {
          for (let i = 0; i < count; i++) work(id++);
          return used();
        };
        const before = usedAfter(COUNT);
        if (usedAfter(COUNT) - before > 1000 * COUNT) console.log(String(work));
      }
      console.log(encode(new User(), { view: 'own' }), encode(new User(), { view: 'u0' }));`,
      '--expose-gc',
    );
    expect(stdout, stderr).to.equal(
      '{"name":"","password":""} {"name":"","password":"[Masked]"}\n',
    );
  });
});
