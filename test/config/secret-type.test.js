import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { defineType, Secret, t } from 'jsonex';
import { loadConfig, watchConfig } from 'jsonex/config';
import { z } from 'zod';
import { failure, folderWith } from '../support/index.js';

const [S, M] = ['hunter2-value', '[Masked]'];
const load = (options, source = {}) =>
  loadConfig({ files: [], env: { prefix: 'APP_', source }, ...options });

// Neither the config, its value nor an explanation shows the text.
function expectHidden(config, ...paths) {
  const shown = [String(config), config.value, ...paths.map((path) => config.explain(path))];
  expect(inspect(shown, { depth: 9 })).not.to.include(S);
}

describe('a Secret in config', () => {
  class App {
    word = new Secret('');
    pin = new Secret(0);
    older = new Secret(['first']);
    login = new Secret({ user: 'ann', phrase: S });
    spare = null;
  }
  defineType(App, { fields: { spare: t.nullable(t.secret(String)) } });

  it('is set by a variable or a flag as its type would be', () => {
    const source = {
      APP_WORD: '007',
      APP_OLDER: `a, ${S}`,
      APP_LOGIN__USER: 'bob',
      APP_SPARE: 'null',
    };
    const config = load({ type: App, argv: ['--pin', '12'] }, source);
    const { word, pin, older, login, spare } = config.value;
    expect([word, pin, older, login].map((each) => each.reveal())).to.eql([
      '007',
      12,
      ['a', S],
      { user: 'bob', phrase: S },
    ]);
    expect([spare, config.warnings]).to.eql([null, []]);
    expectHidden(config, 'older', 'login', 'login.phrase');
  });

  it('is merged and appended to', () => {
    const { older } = load({ type: App, overrides: { older: { $append: ['b'] } } }).value;
    expect(older.reveal()).to.eql(['first', 'b']);
  });

  it('is filled by a placeholder, and fills one', () => {
    const config = load(
      { type: App, overrides: { word: '${W}', spare: 'a:${word}:${login.phrase}' } },
      { W: S },
    );
    expect(config.value.spare.reveal()).to.equal(`a:${S}:${S}`);
    expectHidden(config, 'word', 'spare');
    const Noted = t.object({ word: Secret, note: String });
    expect(load({ type: Noted, overrides: { word: S, note: 'is ${word}' } }).toJSON()).to.eql({
      word: M,
      note: M,
    });
  });

  it('is quoted by no error', () => {
    const error = failure(() => load({ type: App }, { APP_PIN: S, APP_LOGIN: `{${S}` }));
    expect(inspect(error)).to.include('APP_PIN: pin: expected a number').and.not.include(S);
    failure(() => load({ type: App, overrides: { word: M } }), 'TYPE', 'this is a mask');
  });

  it('can be given in the overrides, and its text is no template', () => {
    const text = `${S}\${HOME}`;
    const overrides = { word: new Secret(text) };
    for (const options of [
      { type: App },
      {},
      { schema: z.object({ word: z.instanceof(Secret) }) },
    ]) {
      const config = load({ ...options, overrides });
      expect(config.value.word.reveal()).to.equal(text);
      expectHidden(config, 'word');
    }
    for (const options of [
      { type: t.object({ word: String }) },
      { schema: z.object({ word: z.string() }) },
    ]) {
      const config = load({ ...options, overrides });
      expect([config.value.word, config.toJSON().word]).to.eql([text, M]);
    }
  });

  it('is masked in a default of no known type', () => {
    class Mixed {
      parts = [1, new Secret(S)];
    }
    expectHidden(load({ type: Mixed, overrides: { parts: [2] } }), 'parts');
  });

  it('may be made by a transform', () => {
    const schema = z.object({ word: z.string().transform((text) => new Secret(text)) });
    const config = load({ schema }, { APP_WORD: S });
    expect([config.value.word.reveal(), config.toJSON()]).to.eql([S, { word: M }]);
  });

  it('is one changed path of a reload', async () => {
    const schema = z.object({
      word: z.string(),
      login: z.looseObject({}).transform((it) => new Secret(it)),
    });
    for (const options of [{ type: App }, { schema }]) {
      const file = join(folderWith({ 'app.jsonex': 'word: a, login { user: a }' }), 'app.jsonex');
      const running = setInterval(() => {}, 1000);
      let watcher;
      const changed = await new Promise((resolve, onError) => {
        const onChange = (_, paths) => resolve(paths);
        watcher = watchConfig({ files: [file], ...options }, { interval: 5, onChange, onError });
        writeFileSync(file, 'word: bb, login { user: bb }');
      }).finally(() => (clearInterval(running), watcher.close()));
      expect(changed).to.eql(['word', 'login']);
    }
  });
});

describe('a Secret that a schema makes', () => {
  const secret = (text) => new Secret(text);
  const load = (schema, ...texts) => {
    const files = Object.fromEntries(texts.map((text, i) => [`${i}.jsonex`, text]));
    const folder = folderWith(files);
    return loadConfig({ schema, files: Object.keys(files).map((name) => join(folder, name)) });
  };
  const shown = (config, ...paths) =>
    JSON.stringify([config, ...paths.map((path) => config.explain(path))]);

  it('hides its input, what that overrode, and its copies', () => {
    const schema = z.object({
      pin: z.string().transform(secret),
      note: z.string(),
      user: z.string(),
    });
    const config = load(schema, 'pin: older-one', 'pin: newer-one, note: "is ${pin}", user: ann');
    expect(shown(config, 'pin', 'note'))
      .to.include('ann')
      .and.not.match(/er-one/);
    expect(config.redact('bad newer-one')).to.equal('bad [Masked]');
  });

  it('hides its input in an error too', () => {
    const pin = z.string().refine(() => false, { error: ({ input }) => `bad ${input}` });
    const schema = z.object({ pin: pin.transform(secret) });
    expect(failure(() => load(schema, 'pin: newer-one')).message).not.to.include('newer-one');
  });

  it('hides the input of a list of Secrets, whichever function makes them', () => {
    const schema = z.object({ pins: z.string().transform((text) => text.split(' ').map(secret)) });
    expect(shown(load(schema, 'pins: older-one', 'pins: newer-one'), 'pins')).not.to.include(
      'er-one',
    );
  });

  it('is never a mask', () => {
    const schema = z.object({ pin: z.string().transform(secret) });
    expect(failure(() => load(schema, 'pin: "[Masked]"'), 'TYPE', 'a mask').path).to.eql(['pin']);
  });

  it('hides its input under another key', () => {
    const schema = z
      .object({ PIN: z.string(), HOST: z.string() })
      .transform(({ PIN, HOST }) => ({ code: secret(PIN), host: HOST }));
    const config = load(schema, 'PIN: older-one', 'PIN: newer-one, HOST: db');
    expect(shown(config, 'PIN', 'code'))
      .to.include('"db"')
      .and.not.match(/er-one/);
  });
});

describe('a loaded config', () => {
  it('freezes what a Secret holds, but not the constant that it came from', () => {
    const keys = ['a'];
    class App {
      keys = new Secret(keys);
    }
    const { value } = load({ type: App, freeze: true }, { APP_KEYS: '[b]' });
    expect(value.keys.reveal()).to.be.frozen.and.eql(['b']);
    expect(load({ type: App, freeze: true }).value.keys.reveal()).to.be.frozen;
    expect(keys).not.to.be.frozen;
  });

  it('lets redact be passed on alone', () => {
    expect([S].map(load({ overrides: { password: S } }).redact)).to.eql([M]);
  });

  it('does not blame a variable for a rule of the whole object', () => {
    const schema = z.object({ host: z.string() }).refine(() => false, 'no');
    expect(failure(() => load({ schema }, { APP_HOST: 'h' })).message).to.equal('no');
  });
});
