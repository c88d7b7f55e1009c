import { expect } from 'chai';
import { format, parse } from 'jsonex';
import { failure } from '../support/index.js';

const CONFLICT = '<<<<<<< HEAD\nA\n=======\nB\n>>>>>>> main\n';

describe('a mistake that could be read as data', () => {
  const refused = [
    [`[\n${CONFLICT}]`, '2:1: this is a merge-conflict marker'],
    ['[\n  a\n  >>>>>>> main\n]', '3:3: this is a merge-conflict marker'],
    ['[\na\n=======\n]', '3:1: this is a merge-conflict marker'],
    ['<<<<<<< HEAD:app.jsonex\na: 1', '1:1: this is a merge-conflict marker'],
    ['host = db\nport = 80', '1:1: use : instead of ='],
    ['export PORT=80', 'use : instead of ='],
    ['a.b += 1', 'use : instead of ='],
    ['[server]\nhost = db', '2:1: there are no [section] headers'],
    ['- name: a\n  port: 1', '1:1: this is a YAML list'],
    ['- a\n- b', 'this is a YAML list'],
    ['- {a: 1}\n- {a: 2}', 'this is a YAML list'],
    ['db\n{\nport: 1\n}', '1:1: the { of this key is on a later line'],
    ['include "base.conf"', 'HOCON include'],
    ['<html><body>Bad Gateway</body></html>', 'XML or HTML'],
    ['debug: false;', '1:13: this ; makes a string'],
    ['port: 80 ;', 'this ; makes a string'],
    ['debug: false# off', '1:13: this # makes a string'],
    ['[null#x]', 'this # makes a string'],
    ['port: 80# http', 'this # makes a string'],
    ['[rgb(1,2,3)]', '1:7: this comma ends the value inside its ( )'],
    ['[max(1, min(2, 3))]', 'this comma ends the value'],
    ['\x1e{"a":1}\n\x1e{"a":2}\n', '1:1: this is the record separator'],
    ['a: b\0c', '1:5: bare text cannot hold the control character \\u0000'],
    ['a\x7f: 1', 'the control character \\u007f'],
  ];
  for (const [text, message] of refused) {
    it(`is an error, unless lenient: ${JSON.stringify(text)}`, () => {
      failure(() => parse(text), 'SYNTAX', message);
      failure(() => format(text), 'SYNTAX', message);
      expect(parse(text, { lenient: true })).to.not.equal(undefined);
    });
  }

  it('is data where it may be meant', () => {
    expect(parse('a = b\n- c', { rootType: 'array' })).to.eql(['a = b', '- c']);
    expect(parse('[a=b, - c, 80;443, 1#2, f(x), sad(, "a)", \n  =======\n]')).to.eql([
      'a=b',
      '- c',
      '80;443',
      '1#2',
      'f(x)',
      'sad(',
      'a)',
      '=======',
    ]);
    expect(parse('a: `\n<<<<<<< x\n`, b: x\ty, c: go;')).to.eql({
      a: '\n<<<<<<< x\n',
      b: 'x\ty',
      c: 'go;',
    });
    expect(parse('YQ==')).to.equal('YQ==');
    expect(parse('oops\n{"a":1}\nx = 1')).to.eql(['oops', { a: 1 }, 'x = 1']);
    expect(parse(format('db, { a: 1 }'))).to.eql(['db', { a: 1 }]);
  });
});

describe('a syntax error names its cause', () => {
  const causes = [
    [`a: 1\n${CONFLICT}`, 'merge-conflict marker'],
    [`a:\n${CONFLICT}`, 'merge-conflict marker'],
    ["a: '''text'''", 'use back quotes'],
    ["{\n  a:\n    '''\n    text\n    '''\n}", 'use back quotes'],
    ['a: """\ntext\n"""', 'use back quotes'],
    ['db:\n  port: 1', 'put { } or [ ] around the block'],
    ['db: # main\n  "port": 1', 'put { } or [ ] around the block'],
    ['hosts:\n- a\n- b', 'put { } or [ ] around the block'],
    ['note: |\n  some text\n  more', 'YAML block of text'],
    ['[server]\nport: 80', 'no [section] headers'],
    ['a: 1\n[server]\nport: 80', 'no [section] headers'],
    ['```json\n{"a": 1}\n```', 'Markdown code fence'],
    ['\x1b[1;39m{\n  \x1b[34;1m"a"\x1b[0m: 1\n}', 'colour code'],
    ['{"a": \x1b[0;39m1\x1b[0m}', 'colour code'],
    ['a: {{name}}', 'a template that was not filled in'],
    ['{\n  a: {\n    b: 1\n  c: 2\n}', 'the { on line 2 is the one left open'],
    ['a {\n  b {\n    x: 1\n  c: 2\n}\nd: 1', 'the { on line 2 is the one left open'],
    ['{\n  a: {\n  }\n  }\n  b: 1\n}', 'the } on line 4 is one too many'],
    ['a {\n  b: 1\n  }\n  c: 2\n}', 'the } on line 3 is one too many'],
  ];
  for (const [text, message] of causes) {
    it(`as "${message}" in ${JSON.stringify(text)}`, () =>
      void failure(() => parse(text), 'SYNTAX', message));
  }
});
