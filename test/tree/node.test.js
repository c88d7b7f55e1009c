import { inspect } from 'node:util';
import { expect } from 'chai';
import { JsonexError, parseTree, TDNode } from 'jsonex';
import { failure } from '../support/index.js';

describe('TDNode', () => {
  const source = 'db {\n  hosts: [a, 1.10]\n  "a/b~.c": true\n}';

  it('knows its place and spelling', () => {
    const node = parseTree(source, { file: 'f' }).getByPath('db.hosts.1');
    expect(node).to.include({
      type: 'simple',
      key: 1,
      value: 1.1,
      text: '1.10',
      file: 'f',
      line: 2,
      column: 14,
    });
    expect(source.slice(node.parent.start, node.parent.end)).to.equal('[a, 1.10]');
    expect(node.path).to.eql(['db', 'hosts', 1]);
    expect(node.setValue(-0).text).to.equal('-0');
    expect(new TDNode()).to.include({ file: undefined, line: undefined, column: undefined });
  });

  it('takes a path in three spellings', () => {
    const root = parseTree(source);
    for (const path of ['db.hosts.0', '/db/hosts/0', ['db', 'hosts', 0]]) {
      expect(root.getByPath(path).getValue()).to.equal('a');
    }
    expect(root.getByPath('/db/a~1b~0.c').value).to.equal(true);
    expect(root.getByPath('')).to.equal(root);
    for (const path of [
      'db.x.y',
      'db.hosts.00',
      'db.hosts.length',
      ['db', 'hosts', -1],
      'constructor',
    ]) {
      expect(root.getByPath(path)).to.equal(undefined);
    }
    failure(() => root.getByPath(5), 'USAGE');
  });

  it('is built and changed by hand', () => {
    const root = new TDNode();
    const list = root.createChild('list');
    list.createChild().setValue(1);
    list.createChild(1).setValue({ a: [2] });
    list.createChild().setValue(3);
    root.createChild('x').setValue('old');
    root.createChild('x').setValue(parseTree('[new]'));
    expect(list.removeChild(0).value).to.equal(1);
    expect(list.removeChild(9)).to.equal(undefined);
    expect(list.children.map((child) => child.key)).to.eql([0, 1]);
    expect(JSON.stringify(root)).to.equal('{"list":[{"a":[2]},3],"x":["new"]}');
    failure(() => root.createChild(), 'PATH', 'needs a key');
    failure(() => list.createChild(7), 'PATH', 'at index 2');
  });

  it('finds the children of a large map as it changes', () => {
    const root = new TDNode();
    for (let i = 0; i < 50; i++) root.createChild(`k${i}`).setValue(i);
    root.removeChild('k30');
    expect(['k29', 'k30', 'k49'].map((key) => root.getChild(key)?.value)).to.eql([
      29,
      undefined,
      49,
    ]);
  });

  it('does not print its source when it is logged', () => {
    expect(inspect(parseTree('# hunter2\n1'), { depth: 9 })).not.to.include('hunter2');
  });
});

describe('JsonexError', () => {
  it('writes a path so that it can be read back', () => {
    expect(new JsonexError('TYPE', 'bad', { path: ['a.b', 0] }).message).to.equal('/a.b/0: bad');
    expect(new JsonexError('TYPE', 'bad', { file: 'f\n', path: [] }).message).to.equal(
      'f\\u000a: bad',
    );
  });
});
