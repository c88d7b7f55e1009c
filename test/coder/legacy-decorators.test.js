import { expect } from 'chai';
import { compileProject, ts } from '../support/compiler.js';
import { node, projectWith } from '../support/index.js';

describe('experimentalDecorators', () => {
  const source = (first, last) => `${first}
    import { JSONCoder, t } from 'jsonex';
    import { field, type } from 'jsonex/decorators';
    ${last}
    class Address { @field() city!: string; }
    @type({ name: 'user' })
    class User {
      @field() age!: number;
      @field() born!: Date;
      @field() home!: Address;
      @field() tags: string[] = ['a'];
      @field(t.array(Date)) visits!: Date[];
      @field({ required: false, secret: true }) pin?: string;
      @field({ name: 'n' }) get twice(): number { return this.age * 2; }
    }
    const user = JSONCoder.decode('age: "2", born: 0, home { city: 1.0 }, tags: [1], visits: [], pin: 7', User, { strict: true });
    console.log(JSONCoder.encode([user]), user.home instanceof Address, typeof user.pin, (Reflect as any).getMetadata?.('design:type', user, 'age').name);`;
  const written =
    '[{"$type":"user","age":2,"born":"1970-01-01T00:00:00.000Z","home":{"city":"1.0"},"tags":["1"],"visits":[],"pin":"[Masked]","n":4}]';
  const polyfill = "import 'reflect-metadata';";

  for (const [name, first, last] of [
    ['without', '', ''],
    ['after', polyfill, ''],
    ['before', '', polyfill],
  ]) {
    it(`use the emitted types, ${name} reflect-metadata`, () => {
      const options = {
        target: 'es2022',
        module: 'nodenext',
        strict: true,
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        useDefineForClassFields: false,
      };
      const main = ts.transpile(source(first, last), { ...options, module: 'esnext' });
      const cwd = projectWith(
        {
          'main.js': main,
          'main.ts': source(first, last),
          'tsconfig.json': JSON.stringify({
            compilerOptions: { ...options, noEmit: true, skipLibCheck: true },
          }),
        },
        ['reflect-metadata'],
      );
      if (name === 'without') {
        expect(compileProject(cwd)).to.equal('');
      }
      const { stdout, stderr } = node(['main.js'], { cwd });
      const [json, ...rest] = stdout.trim().split(' ');
      expect(JSON.parse(json || '0'), stderr).to.eql(JSON.parse(written));
      expect(rest).to.eql(['true', 'string', name === 'without' ? 'undefined' : 'Number']);
    });
  }
});
