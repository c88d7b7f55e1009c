import { expect } from 'chai';
import { withSlashes } from '../support/system.js';
import { fine, inFolder, inTurn } from './support.js';

const placesOf = ({ stdout }) =>
  JSON.parse(stdout).map(({ file, line, severity }) => `${file}:${line} ${severity}`);

describe('check and fmt in a repository', () => {
  const bad = '{';
  const files = {
    '.git/info/exclude': 'mine.json',
    '.gitignore': 'dist/\n*.gen.json',
    'a/.gitignore': '!kept.gen.json',
    ...Object.fromEntries(
      [
        '.vscode/s.jsonc',
        'a/b.json5',
        'a/kept.gen.json',
        'a/x.gen.json',
        'a/app.conf',
        'a/dist/d.json',
        'mine.json',
        'node_modules/p/package.json',
        'top.jsonex',
      ].map((name) => [name, bad]),
    ),
  };

  it('take folders and globs, without what git ignores', async () => {
    const { run } = inFolder(files);
    const found = async (args) =>
      JSON.parse((await run(`check --json ${args}`)).stdout).map(({ file }) => withSlashes(file));
    expect(await found('.')).to.eql([
      '.vscode/s.jsonc',
      'a/b.json5',
      'a/kept.gen.json',
      'top.jsonex',
    ]);
    expect(await found('a a/*')).to.eql(['a/b.json5', 'a/kept.gen.json']);
    expect(await found('a/b.json5 a')).to.eql(['a/b.json5', 'a/kept.gen.json']);
    expect(await found('**/*.{conf,json}')).to.eql(['a/app.conf', 'a/kept.gen.json']);
    expect(await found('a/dist mine.json')).to.eql(['a/dist/d.json', 'mine.json']);
    expect(await run('fmt --check *.nope'))
      .to.include({ status: 1 })
      .and.property('stderr')
      .includes('no file matches');
  });

  it('read what is piped in', async () => {
    const { run } = inFolder({});
    const input = 'a:1';
    expect(await run('check', { input })).to.eql(fine(''));
    expect(await run('fmt', { input })).to.eql(fine('a: 1\n'));
    expect(await run('json --indent 0', { input })).to.eql(fine('{"a":1}\n'));
    expect((await run('check', { input: '' })).status).to.equal(2);
  });

  it('keep tabs, and take an indent and a width', async () => {
    const { run } = inFolder({ tabs: '{\n\ta: [x, y]\n}\n', spaces: '{\n  a: 1\n}\n' });
    expect(await run('fmt --check tabs spaces')).to.eql(fine(''));
    expect(await run('fmt --indent 1 --width 8 tabs')).to.eql(fine('{\n a: [\n  x,\n  y\n ]\n}\n'));
    expect(await run('fmt --indent tab spaces')).to.eql(fine('{\n\ta: 1\n}\n'));
  });
});

describe('check', () => {
  it('reports several errors of a file, but none that follow from another', async () => {
    const { run } = inFolder({
      a: 'a = 1\nb: 2',
      b: 'x: 1\ndb = {\n  port: 1 host: a\n  list: [\n    { a 1 }\n    "x" {\n    }\n  ]\n}\nc: "open\nd: 1',
      c: "a: '''\n  text: of: mine\n'''",
      d: '{\n  a: {\n  b: 1\n}',
    });
    const result = await run('check --json a b c d');
    expect(placesOf(result)).to.eql(
      ['a:1', 'b:2', 'b:3', 'b:5', 'b:6', 'b:10', 'c:1', 'd:1'].map((each) => `${each} error`),
    );
    expect(result).to.include({ status: 1, stderr: '' });
    expect(JSON.parse(result.stdout)[0])
      .to.include({ code: 'SYNTAX', column: 1 })
      .and.property('message')
      .includes('use :');
  });

  it("warns of a file that goes beyond its extension's dialect, and fails if asked", async () => {
    const { run } = inFolder({ 'a.json': '// c\n{"a": flase}', 'b.json': '// c\n{}' });
    expect(placesOf(await run('check --json .'))).to.eql(['a.json:2 warning']);
    expect(placesOf(await run('check --json --dialect json b.json'))).to.eql(['b.json:1 error']);
    const statuses = [
      '.',
      '--strict .',
      '--strict b.json',
      '--dialect jsonc a.json',
      '--dialect jsonex --strict .',
    ];
    expect(await inTurn(statuses, async (args) => (await run(`check ${args}`)).status)).to.eql([
      0, 1, 0, 1, 0,
    ]);
  });

  it('warns of what may be meant, and keeps its value', async () => {
    const doubts = {
      'a: hello"': 'ends in a "',
      '[80 443]': 'put commas between the items',
      'border: 1px solid #ff0000': 'if it is a colour',
      '[\n#fff, #000\n]': 'if it is a colour',
      '[True, NULL]': 'in lower case',
      '{"a":1}\noops\n{"a":2}': 'a record of its own',
    };
    const sound = 'a: say "hi", b: "#ff0000", c: 0 0, d: [1 a] # red is #f00\n';
    const { run } = inFolder({ ...Object.keys(doubts), sound });
    for (const [index, message] of Object.values(doubts).entries()) {
      expect(await run(`check ${index}`))
        .to.include({ status: 0 })
        .and.property('stderr')
        .includes(message);
    }
    expect(await run('check --strict sound')).to.eql(fine(''));
  });
});
