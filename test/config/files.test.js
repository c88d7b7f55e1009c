import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { loadConfig } from 'jsonex/config';
import { encodings, failure, folderWith, node, projectWith } from '../support/index.js';
import { needs } from '../support/system.js';
import { load, local } from './support.js';

const inDir = (files, options) =>
  loadConfig({ dir: folderWith(files), env: { source: {} }, onWarning() {}, ...options });

describe('config files', () => {
  const layers = {
    'default.jsonex': 'a: 1, b: 1, c: 1',
    'prod.json5': '{b: 2, c: 2}',
    'local.json': '{"c": 3}',
  };

  it('are read in the order default, profile, local', () => {
    const config = inDir(layers, { profile: 'prod' });
    expect(config.value).to.eql({ a: 1, b: 2, c: 3 });
    expect(config.files.map((file) => basename(file))).to.eql(Object.keys(layers));
    expect(
      ['prod', 'test', undefined].map(
        (NODE_ENV) => inDir(layers, { env: { source: { NODE_ENV } } }).value.b,
      ),
    ).to.eql([2, 1, 1]);
  });

  it('may be optional, and named by URL', () => {
    const folder = folderWith({ a: 'x: 1' });
    expect(
      loadConfig({
        files: [pathToFileURL(join(folder, 'a')), { path: join(folder, 'b'), optional: true }],
      }).value,
    ).to.eql({ x: 1 });
    expect(loadConfig({}).value).to.eql({});
  });

  it('give the same result however they were saved', () => {
    const clean = 'name: größe\nnote: `a\nb`\n';
    for (const saved of [
      ...Object.values(encodings(clean)),
      clean.replaceAll('\n', '\r\n'),
      clean.trim(),
    ]) {
      expect(load([saved, '', '// only\n# comments', '\ufeff']).value).to.eql({
        name: 'größe',
        note: 'a\nb',
      });
    }
  });

  it('each get a message that names the cause', () => {
    const folder = folderWith({
      'dir/x': '',
      old: Buffer.from('a: \xe9', 'latin1'),
      list: '[1]',
      twice: 'a: 1\na: 2',
    });
    const files = ['missing', 'dir', 'old', 'list', 'twice'].map((name) => ({
      path: join(folder, name),
      optional: name === 'dir',
    }));
    const { issues, file } = failure(() => loadConfig({ files }), 'FILE');
    expect(file).to.equal(files[0].path);
    [
      /^missing: .*no such file/,
      /^dir: .*is a directory/,
      /^old:1:4: .*code page/,
      /^list:1:1: an object was expected/,
      /^twice:2:1: a: duplicate key/,
    ].forEach((pattern, i) => expect(local(issues[i].message)).to.match(pattern));
    expect(
      load([Buffer.from('a: \xe9, a: \xe8', 'latin1')], {
        option: { json: { encoding: 'latin1', duplicateKeys: 'last' } },
      }).value,
    ).to.eql({ a: 'è' });
  });

  it('in a dir must be there, and only once', () => {
    failure(() => inDir({ 'default.yaml': '' }), 'FILE', /case-\w+: no config file here/);
    failure(() => loadConfig({ dir: join(folderWith(), 'nope') }), 'FILE', /nope: .*no such/);
    failure(
      () => inDir({ 'default.json': '', 'default.jsonc': '' }),
      'FILE',
      'default.jsonc and default.json differ only in their extension',
    );
    failure(
      () => inDir(layers, { profile: 'prdo' }),
      'FILE',
      /no file for the profile "prdo".*did you mean "prod"/,
    );
  });

  needs('POSIX permissions').it('must be readable', () => {
    const main = `
      import { chmodSync } from 'node:fs';
      import { loadConfig } from 'jsonex/config';
      chmodSync('a', 0);
      if (process.getuid() === 0) process.seteuid(65534);
      try { loadConfig({ files: [{ path: 'a', optional: true }] }); } catch (error) { console.log(error.message); }`;
    expect(node(['main.js'], { cwd: projectWith({ 'main.js': main, a: '' }) }).stdout).to.equal(
      'a: cannot read it: permission denied\n',
    );
  });

  it('are asked for in one way', () => {
    for (const options of [
      { files: [], dir: '.' },
      { profile: 'a' },
      { dir: '.', profile: '../a' },
      { file: [] },
      { files: 'a' },
      { env: { prefx: 'A' } },
      { schema: {} },
      { type: Object, schema: { '~standard': {} } },
    ]) {
      failure(() => loadConfig(options), 'USAGE');
    }
  });
});

describe('$extends', () => {
  it('puts files beneath a file, relative to it, and each only once', () => {
    const config = inDir({
      'default.jsonex': '$extends: [parts/a, parts/b], top: 1',
      'parts/a': '$extends: ../base, n: a, list { $append: [a] }',
      'parts/b': '$extends: ../base, m: b',
      base: 'n: base, m: base, top: 0, list: [base]',
    });
    expect(config.value).to.eql({ n: 'a', m: 'b', top: 1, list: ['base', 'a'] });
    expect(local(config.files)).to.eql([
      'base',
      join('parts', 'a'),
      join('parts', 'b'),
      'default.jsonex',
    ]);
  });

  needs('symbolic links').it('reports a cycle, even through a link', () => {
    const folder = folderWith({ a: '$extends: b', b: '\n$extends: link' });
    symlinkSync(join(folder, 'a'), join(folder, 'link'));
    expect(
      local(failure(() => loadConfig({ files: [join(folder, 'a')] }), 'FILE').message),
    ).to.equal('b:2:11: $extends: files extend each other in a cycle: a -> b -> link');
  });

  it('reports a missing or misplaced file where it is named', () => {
    expect(local(failure(() => load(['$extends: gone']), 'FILE').message)).to.match(
      /^0:1:11: \$extends: gone: .*no such file/,
    );
    failure(() => load(['$extends: [1]']), 'FILE', 'expected a path');
    failure(() => load(['a { $extends: b }']), 'FILE', 'only stand at the top');
    expect(load(['$extends: b'], { option: { metaKeys: false } }).value).to.eql({ $extends: 'b' });
  });
});
