// The defaults that a config shows while a value is unknown, and so no schema has filled them in.
import { expect } from 'chai';
import { node, projectWith } from '../support/index.js';
import { CLI } from './support.js';

const APP = `
  import { z } from 'zod';
  const size = (value) => z.number().default(value);
  const log = z.array(z.string()).default(['file']);
  const tagged = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('s3'), bucket: z.string(), size: size(1), log, retry: z.object({ times: size(3) }).optional() }),
    z.object({ kind: z.literal('disk'), dir: z.string().default('out'), size: size(2), log, retry: z.object({ times: size(0) }).optional() }),
    z.object({ kind: z.literal('memory'), size: size(1), log }),
  ]);
  const untagged = z.union([
    z.object({ host: z.string(), user: z.string().optional(), port: size(80) }),
    z.object({ path: z.string(), user: z.string().optional(), port: size(443) }),
  ]);
  const schema = z.object({ later: z.string(), stores: z.array(tagged), links: z.array(untagged) });
  export const options = { schema, env: { source: {} } };`;

const CONFIG = `later: "\${LATER}"
  stores: [{ kind: s3, bucket: b, retry {} }, { kind: disk }, { kind: disk, bucket: b }, { kind: "\${KIND}" }]
  links: [{ host: h, user: u, typo: 1 }, { path: p }]`;

describe('the defaults of a union, beside an unknown value,', () => {
  it('are those on which the alternatives agree that the tag, or else the keys, allow', () => {
    const cwd = projectWith({ 'app.js': APP, 'a.jsonex': CONFIG }, ['zod']);
    const line = 'config a.jsonex --options app.js#options --allow-unset --json';
    const { status, stdout, stderr } = node([CLI, ...line.split(' ')], { cwd });
    expect(status, stderr).to.equal(0);
    const { stores, links } = JSON.parse(stdout);
    const log = ['file'];
    expect(stores).to.eql([
      { kind: 's3', bucket: 'b', retry: { times: 3 }, size: 1, log },
      { kind: 'disk', dir: 'out', size: 2, log },
      { kind: 'disk', bucket: 'b', dir: 'out', size: 2, log },
      { kind: '${KIND}', log },
    ]);
    expect(links).to.eql([
      { host: 'h', user: 'u', port: 80 },
      { path: 'p', port: 443 },
    ]);
  });
});
