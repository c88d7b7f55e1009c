import { expect } from 'chai';
import { defineType, parse, Secret, t } from 'jsonex';
import { z } from 'zod';
import { setUp } from './saving-support.js';

class Smtp {
  kind = 'smtp';
  host = '';
  pin = new Secret('');
  level = 0;
}
defineType(Smtp, { fields: { kind: t.literal('smtp'), host: { aliases: ['server'] } } });
class Spool {
  kind = 'file';
  dir = 'out';
  level = 0;
}
defineType(Spool, { fields: { kind: t.literal('file') } });
class App {
  mail = new Spool();
}
defineType(App, { fields: { mail: t.union(Smtp, Spool) } });

const level = z.number().default(0);
const mail = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('smtp'), host: z.string(), pin: z.string(), level }),
  z.strictObject({ kind: z.literal('file'), dir: z.string().default('out'), level }),
]);
const schema = z.object({ mail: mail.default({ kind: 'file', dir: 'out', level: 0 }) });
const smtp = 'mail { kind: smtp, host: mx, pin: SEKRET }\n';
const spool = { kind: 'file', dir: 'out', level: 0 };

describe('a form in which only the tag of a union has changed', () => {
  const edit = (form) => (form.mail.kind = 'file');

  for (const [name, more] of Object.entries({ classes: { type: App }, zod: { schema } })) {
    it(`loses the old alternative's keys, with ${name}`, () => {
      for (const config of [setUp(smtp, more), setUp('', { ...more, base: smtp })]) {
        expect(config.submit(edit)).to.not.match(/mx|SEKRET|Masked/);
        expect({ ...config.load().value.mail }).to.eql(spool);
        expect(config.warnings).to.eql([]);
      }
    });
  }

  it('keeps a key that both classes have, and warns of a key that neither has', () => {
    const config = setUp('mail { kind: smtp, server: mx, level: 2 }', { type: App });
    const text = config.submit((form) => Object.assign(form.mail, { kind: 'file', odd: 1 }));
    expect(parse(text)).to.eql({ mail: { kind: 'file', level: 2, odd: 1 } });
    expect(config.warnings.join()).to.include('odd');
  });

  it("loses the old class's keys in an item of a list", () => {
    const config = setUp('all: [{ kind: smtp, host: mx, pin: SEKRET }]', {
      type: t.object({ all: t.array(t.union(Smtp, Spool)) }),
    });
    expect(config.submit((form) => (form.all[0].kind = 'file'))).to.not.match(/mx|SEKRET/);
    expect({ ...config.load().value.all[0] }).to.eql(spool);
  });
});

describe('going back to the alternative of a lower layer', () => {
  const gone = { $delete: true };

  for (const [name, more] of Object.entries({ classes: { type: App }, zod: { schema } })) {
    const switched = (others) => {
      const config = setUp('', { ...more, base: smtp });
      config.save({ mail: { kind: 'file', dir: 'd', ...others } });
      return config;
    };

    it(`lets the lower file's keys count again, with ${name}`, () => {
      for (const [change, left] of [
        [{ kind: 'smtp' }, { mail: { kind: 'smtp' } }],
        [{ kind: 'smtp', host: 'own' }, { mail: { kind: 'smtp', host: 'own' } }],
        [{ kind: gone }, {}],
        [{ kind: gone, host: 'own' }, { mail: { host: 'own' } }],
      ]) {
        const config = switched();
        expect(parse(config.save({ mail: change }))).to.eql(left);
        expect(config.load().value.mail).to.include({ kind: 'smtp', host: change.host ?? 'mx' });
        expect(config.warnings).to.eql([]);
      }
    });

    it(`keeps a key that both alternatives have when the tag is deleted, with ${name}`, () => {
      expect(parse(switched({ level: 2 }).save({ mail: { kind: gone } }))).to.eql({
        mail: { level: 2 },
      });
    });

    it(`deletes the tag alike under a variable, with ${name}`, () => {
      const config = setUp(switched().read(), {
        ...more,
        base: smtp,
        variables: { APP_MAIL__KIND: 'smtp' },
      });
      expect(parse(config.save({ mail: { kind: gone } }))).to.eql({});
    });

    it(`goes back to the default's alternative, with ${name}`, () => {
      expect(parse(setUp(smtp, more).save({ mail: { kind: gone } }))).to.eql({});
      const config = setUp('mail { kind: smtp, host: mx, pin: SEKRET, level: 2 }', more);
      expect(config.save({ mail: { kind: gone } })).to.not.match(/mx|SEKRET/);
      expect({ ...config.load().value.mail }).to.eql({ ...spool, level: 2 });
    });

    it(`changes no other key if the alternative stays, with ${name}`, () => {
      for (const text of ['mail { kind: smtp, host: own }', 'mail { host: own }']) {
        const config = setUp(text, { ...more, base: smtp });
        expect(parse(config.save({ mail: { kind: gone } }))).to.eql({ mail: { host: 'own' } });
      }
      expect(setUp('', { ...more, base: smtp }).save({ mail: { kind: gone } })).to.equal('');
      expect(setUp('', more).save({ mail: { kind: gone } })).to.equal('');
    });
  }

  it("removes the old class's key under its alias", () => {
    const config = setUp('mail { kind: smtp, server: mx }', { type: App });
    expect(parse(config.save({ mail: { kind: gone } }))).to.eql({});
  });

  it('refuses to leave keys hidden if the lower tag is a placeholder', () => {
    const config = setUp('', { schema, base: smtp.replace('smtp', '"${KIND:-smtp}"') });
    config.save({ mail: { kind: 'file' } });
    config.refuses({ mail: { kind: gone } }, 'TYPE', /mail: .*takes kind from a placeholder/);
    config.save({ mail: gone });
    expect(config.load().value.mail.host).to.equal('mx');
  });

  it("keeps the file's $delete of a key that both alternatives have", () => {
    const base = 'mail { kind: smtp, host: mx, pin: SEKRET, level: 2 }';
    const config = setUp('mail { level { $delete: true } }', { schema, base });
    config.save({ mail: { kind: 'file' } });
    config.save({ mail: { kind: 'smtp' } });
    expect(config.load().value.mail).to.include({ host: 'mx', level: 0 });
  });
});
