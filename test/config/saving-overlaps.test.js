import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { parse } from 'jsonex';
import { saveConfig, saveConfigAsync } from 'jsonex/config';
import { failure } from '../support/index.js';
import { setUp } from './saving-support.js';

describe('a save whose file is changed meanwhile', () => {
  const savedAfter = (text, change) => {
    const { options, file, read } = setUp(text, { base: 'v: ${slow:x}' });
    saveConfig({ ...options, resolvers: { slow: () => (change(file), 'v') } }, file, { a: 1 });
    return parse(read());
  };

  it('keeps the keys of a file that has been made', () => {
    expect(savedAfter(undefined, (file) => writeFileSync(file, 'b: 2'))).to.eql({ b: 2, a: 1 });
  });

  it('brings back no key of a file that has been removed', () => {
    expect(savedAfter('b: 2', rmSync)).to.eql({ a: 1 });
  });
});

describe('asynchronous saves to one file', () => {
  // A save that waits in a resolver until it is let go.
  const held = ({ options, file }, changes) => {
    let letGo;
    const value = new Promise((resolve) => (letGo = () => resolve('v')));
    const done = saveConfigAsync({ ...options, resolvers: { slow: () => value } }, file, changes);
    return { letGo, done };
  };
  const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

  it('keep their order when a save is called after the first has ended', async () => {
    const config = setUp('', { base: 'v: ${slow:x}' });
    const [first, second] = [1, 2].map((n) => held(config, { n }));
    first.letGo();
    await first.done;
    await nextTurn();
    const third = held(config, { n: 3 });
    third.letGo();
    await nextTurn();
    second.letGo();
    await Promise.all([second.done, third.done]);
    expect(parse(config.read())).to.eql({ n: 3 });
  });

  it('keep their order when a waiting save is cancelled', async () => {
    const config = setUp('', { base: 'v: ${slow:x}' });
    const first = held(config, { n: 1 });
    const controller = new AbortController();
    const options = { ...config.options, signal: controller.signal };
    const second = held({ ...config, options }, { n: 2 });
    const third = held(config, { n: 3 });
    controller.abort(new Error('stop'));
    expect(await second.done.catch(({ message }) => message)).to.equal('stop');
    third.letGo();
    await nextTurn();
    first.letGo();
    await Promise.all([first.done, third.done]);
    expect(parse(config.read())).to.eql({ n: 3 });
  });
});

describe('the problems of a save', () => {
  it('name the file that is no layer', () => {
    const { options, folder } = setUp('');
    const file = join(folder, 'other.jsonex');
    expect(failure(() => saveConfig(options, file, { a: 1 }), 'USAGE').file).to.equal(file);
  });

  it('have the code FILE for a hidden value', () => {
    const { options, file } = setUp('', { top: 'a: 1' });
    expect(saveConfig(options, file, { a: 2 }).warnings.map(({ code }) => code)).to.eql(['FILE']);
  });
});
