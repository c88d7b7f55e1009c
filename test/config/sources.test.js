import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { loadConfig } from 'jsonex/config';
import YAML from 'yaml';
import { failure, folderWith } from '../support/index.js';
import { inDir, load, local } from './support.js';

const S = 'Hunter2xyz';
const M = '[Masked]';
const valueOf = (texts, variables, options) =>
  load([texts].flat(), { variables, ...options }).value;

describe('sources', () => {
  it('env.files lie beneath the real environment', () => {
    const folder = folderWith({
      '.env': '\ufeffexport APP_A=1\r\nAPP_B="x y" # note\r\nAPP_C=1\r\nNODE_ENV=test',
      '.env.local': 'APP_C=2',
    });
    const files = [
      join(folder, '.env'),
      join(folder, '.env.local'),
      { path: join(folder, 'none'), optional: true },
    ];
    const config = inDir(
      { 'test.json': 'd: ${APP_B}' },
      { files, source: { APP_A: '3', APP_C: '' }, ignoreEmpty: true },
    );
    expect(config.value).to.eql({ a: 3, b: 'x y', c: 2, d: 'x y' });
    expect(local(config.explain('c').origin)).to.eql({ file: '.env.local', env: 'APP_C' });
    failure(() => inDir({}, { files: [join(folder, 'none')] }), 'FILE', 'no such file');
  });

  it('env.files may have blank lines, indentation and any line end, and a stray line is a warning', () => {
    const text = 'APP_A=1\r  \r\tAPP_B="x\n y"\n  # APP_X=1\nAPP_C=\nstray\nAPP_A=2\n#APP_Y=1';
    const env = { prefix: 'APP_', source: {}, files: [join(folderWith({ '.env': text }), '.env')] };
    const { value, warnings } = loadConfig({ files: [], env, onWarning() {} });
    expect([value, warnings.map(({ line }) => line)]).to.eql([{ a: 2, b: 'x\n y', c: '' }, [7]]);
  });

  it('a file gives a secret, which is not expanded again', () => {
    const secret = join(folderWith({ secret: '${x} 1\n\n' }), 'secret');
    const source = {
      APP_DB__HOST_FILE: secret,
      KEY_FILE: secret,
      APP_LOG_FILE: '/a',
      NAME: 'near',
    };
    const config = inDir(
      {
        'default.json': 'logFile: a, key: ${KEY}, near: ${file:${NAME}}, none: ${file:none:-b}',
        near: '007',
      },
      { source, fileSuffix: '_FILE' },
    );
    expect(config.value).to.eql({
      logFile: '/a',
      key: '${x} 1\n',
      near: '007',
      none: 'b',
      db: { host: '${x} 1\n' },
    });
    expect(config.toJSON()).to.eql({ logFile: '/a', key: M, near: M, none: 'b', db: { host: M } });
    const broken = (text, variables) => () =>
      inDir({ 'default.json': text }, { source: variables, fileSuffix: '_FILE' });
    failure(broken('', { APP_A: '1', APP_A_FILE: secret }), 'FILE', 'APP_A_FILE: APP_A is set too');
    failure(broken('', { APP_A_FILE: 'none' }), 'FILE', 'no such file');
    failure(broken('a: ${file:none}', {}), 'PLACEHOLDER', 'no such file');
  });

  it("Kubernetes' service links are skipped with one warning, unless the field is text", () => {
    const link = 'tcp://10.0.0.1:80';
    const links = {
      APP_PORT: link,
      APP_SERVICE_HOST: '10.0.0.1',
      APP_SERVICE_PORT: '80',
      APP_SERVICE_PORT_HTTP: '80',
      APP_PORT_80_TCP: link,
      APP_PORT_80_TCP_ADDR: '10.0.0.1',
      APP_DB_PORT: link,
    };
    const config = load(['port: 1'], { variables: links });
    expect([config.value, config.warnings.length]).to.eql([{ port: 1 }, 1]);
    expect(
      valueOf('port: text, redis: ${REDIS_PORT:-6379}', { ...links, REDIS_PORT: link }),
    ).to.eql({ port: link, redis: 6379 });
    expect(valueOf('servicePort: 1', { APP_SERVICE_PORT: '2', APP_SERVICE_HOST: 'db' })).to.eql({
      servicePort: 2,
      serviceHost: 'db',
    });
  });

  it('a parser brings another format, and its message shows no line', () => {
    const parsers = { '.yaml': YAML.parse };
    const config = inDir(
      { 'default.yaml': 'db:\n  host: ${H:-a}\n', 'local.yaml': '' },
      {},
      { parsers },
    );
    expect([config.value, local(config.explain('db.host').origin)]).to.eql([
      { db: { host: 'a' } },
      { file: 'default.yaml' },
    ]);
    const error = failure(
      () => inDir({ 'default.yaml': `a: 1\npassword: ${S}: x` }, {}, { parsers }),
      'SYNTAX',
      /default\.yaml:2:\d+/,
    );
    expect([inspect(error).includes(S), error.frame.includes(S)]).to.eql([false, true]);
    failure(() => inDir({ 'default.yaml': '- 1' }, {}, { parsers }), 'TYPE', 'must hold an object');
  });

  it('env.map takes dotted paths, and refuses what names no variable', () => {
    const map = { 'db.host': 'PGHOST', 'list[0]': 'FIRST', max_pool: 'POOL' };
    expect(
      inDir(
        { 'default.json': 'list: [1]' },
        { map, source: { PGHOST: 'h', APP_DB__HOST: 'loses', FIRST: '2', POOL: '3' } },
      ).value,
    ).to.eql({ db: { host: 'h' }, list: [2], max_pool: 3 });
    failure(() => inDir({ 'default.json': '' }, { map: { a: 1 } }), 'USAGE', 'a: env.map');
    failure(
      () =>
        inDir(
          { 'default.json': '' },
          { map: { a: { __name: 'A', __format: 'xml' } }, source: { A: '' } },
        ),
      'USAGE',
      '__format',
    );
  });
});
