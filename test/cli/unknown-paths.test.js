import { expect } from 'chai';
import { projectWith } from '../support/index.js';
import { jsonex } from './support.js';

describe('jsonex config --allow-unset, with t.path', () => {
  it('shows an unknown path as it is written', async () => {
    const cwd = projectWith({
      'app.js': `import { t } from 'jsonex';
        const type = t.object({ data: t.path, log: t.path, all: t.array(t.path), home: t.path });
        export const options = { type, dir: 'c', env: { prefix: 'APP_' } };`,
      'c/default.jsonex': 'data: "${DATA}", log: "${data}/app.log", all: ["../${NAME}"]',
    });
    const line = 'config --options app.js#options --allow-unset --json';
    expect(JSON.parse((await jsonex(line.split(' '), { cwd })).stdout)).to.eql({
      data: '${DATA}',
      log: '${DATA}/app.log',
      all: ['../${NAME}'],
      home: '${APP_HOME}',
    });
  });
});
