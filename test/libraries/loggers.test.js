import { Writable } from 'node:stream';
import { expect } from 'chai';
import { pino } from 'pino';
import winston from 'winston';
import { Secret } from '../../dist/index.js';

const S = 'hunter2';

// Logs a Secret in the usual ways, and gives the lines that reach a stream.
function linesOf(createLogger, log) {
  const lines = [];
  const write = (chunk, _, done) => done(void lines.push(String(chunk)));
  log(createLogger(new Writable({ write })), new Secret(S));
  return lines;
}

function expectMasked(lines, count) {
  expect(lines).to.have.length(count);
  for (const line of lines) expect(line).to.include('[Masked]').and.not.include(S);
}

describe('a Secret is masked', () => {
  it('by pino', () => {
    const lines = linesOf(pino, (logger, word) => {
      logger.info({ db: { word } });
      logger.info('%s %o %j', word, { word }, word);
      logger.child({ word }).info('bound');
      logger.error(Object.assign(new Error('failed'), { word }));
    });
    expectMasked(lines, 4);
  });

  it('by winston, in each format', () => {
    const { combine, json, logstash, prettyPrint, simple, splat } = winston.format;
    for (const format of [json(), simple(), prettyPrint(), logstash()]) {
      const create = (stream) =>
        winston.createLogger({
          format: combine(splat(), format),
          transports: [new winston.transports.Stream({ stream })],
        });
      const lines = linesOf(create, (logger, word) => {
        logger.info('started', { db: { word } });
        logger.info('%s %o', word, { word });
        logger.child({ word }).info('bound');
      });
      expectMasked(lines, 3);
    }
  });
});
