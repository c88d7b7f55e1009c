import { expect } from 'chai';
import { defineType, JSONCoder, JSONCoderOption } from 'jsonex';
import moment from 'moment';
import { failure } from '../support/index.js';

const { encode, decode } = JSONCoder;

describe('type names', () => {
  it('are never those of another class', () => {
    expect(decode(encode([moment.duration(1, 'minute')], { showType: true }))).to.eql(['PT1M']);
    const option = new JSONCoderOption({ showType: true }).addType(class Day {}, { name: 'Date' });
    failure(() => encode([new Date(0)], option), 'USAGE', 'both have the type name "Date"');
  });

  it('may be numbers', () => {
    class Message {}
    class V2 extends Message {
      v = 2;
    }
    defineType(Message, { typeStyle: { property: 'v' } });
    defineType(V2, { name: '2' });
    expect(encode(decode('v: 2', Message))).to.equal('{"v":2}');
  });
});
