import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { sampled, scaled } from '../support/depth.js';
import { suite } from '../support/index.js';
import { inFolder } from './support.js';

const DRAFTS = {
  draft7: 'http://json-schema.org/draft-07/schema#',
  'draft2020-12': 'https://json-schema.org/draft/2020-12/schema',
};

// The suite's remote cases need a server, and `check` asserts the formats that it calls annotations.
const isLocal = ({ schema }) =>
  !/"\$(ref|dynamicRef|schema)":"(http:\/\/localhost:1234|(tree|extendible-dynamic-ref)\.json)/.test(
    JSON.stringify(schema),
  );
const isFormatAnnotation = ({ description }) => /only an annotation/.test(description);
// Like Ajv, `check` applies the keywords beside a `$ref` in every draft.
const ignoresSiblings = ({ description }) => description === 'ref valid, maxItems ignored';

describe('check on the JSON Schema test suite', () => {
  for (const [draft, $schema] of Object.entries(DRAFTS)) {
    it(`gives the right answer for each local case of ${draft}`, async function () {
      if (!suite('json-schema')) this.skip();
      const folder = join(suite('json-schema'), draft);
      const groups = readdirSync(folder)
        .flatMap((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')))
        .filter(isLocal);
      const files = {};
      const cases = sampled(groups).flatMap(({ schema, tests, description }, at) => {
        files[`${at}.schema`] = JSON.stringify(
          typeof schema === 'boolean' ? schema : { $schema, ...schema },
        );
        // A wrapper lets every case name its schema, so that one process checks them all.
        files[`${at}.wrapper`] = JSON.stringify({ properties: { data: { $ref: `${at}.schema` } } });
        return tests
          .filter((each) => !isFormatAnnotation(each) && !ignoresSiblings(each))
          .map((test, index) => {
            files[`${at}-${index}.json`] = JSON.stringify({
              $schema: `./${at}.wrapper`,
              data: test.data,
            });
            return {
              file: `${at}-${index}.json`,
              valid: test.valid,
              name: `${description}: ${test.description}`,
            };
          });
      });
      const findings = JSON.parse((await inFolder(files).run('check --json .')).stdout).filter(
        ({ code }) => code !== 'SYNTAX',
      );
      expect(
        findings
          .filter(({ code }) => code === 'FILE')
          .map(
            ({ file, message }) => `${cases.find((each) => each.file === file).name}: ${message}`,
          ),
      ).to.eql([]);
      const refused = new Set(findings.map(({ file }) => file));
      expect(
        cases.filter(({ file, valid }) => valid === refused.has(file)).map(({ name }) => name),
      ).to.eql([]);
      expect(cases.length).to.be.above(scaled(700));
    });
  }
});
