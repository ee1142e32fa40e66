// The required tests of the JSON Schema Test Suite, with the engine's compiler and with its interpreter.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Settings } from 'typebox/system';
import { afterAll, expect, test } from 'vitest';
import { dumps, loadSync } from '../../src/index.js';
import { jsonSchema } from '../../src/schema/index.js';
import { DATA, dataFiles, describeWithData } from '../support/data.js';

const DRAFTS = {
  draft4: 'http://json-schema.org/draft-04/schema#',
  draft6: 'http://json-schema.org/draft-06/schema#',
  draft7: 'http://json-schema.org/draft-07/schema#',
  'draft2019-09': 'https://json-schema.org/draft/2019-09/schema',
  'draft2020-12': 'https://json-schema.org/draft/2020-12/schema',
};

/** The documents that the tests refer to, under the URIs that they use. */
function remotes() {
  const folder = join(DATA, 'json-schema-test-suite/remotes');
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.json'));
  return Object.fromEntries(
    names.map((name) => [`http://localhost:1234/${name.replaceAll('\\', '/')}`, loadSync(join(folder, name))]),
  );
}

describeWithData('the JSON Schema Test Suite', () => {
  afterAll(() => Settings.Reset());

  test.each([false, true])('passes whole, with eval: %s', (useAcceleration) => {
    Settings.Set({ useAcceleration });
    const others = remotes();
    const failed = [];
    let count = 0;
    for (const [draft, $schema] of Object.entries(DRAFTS)) {
      const files = dataFiles(`json-schema-test-suite/tests/${draft}`).filter(([name]) => name.endsWith('.json'));
      for (const { description, schema, tests } of files.flatMap(([, path]) => loadSync(path))) {
        const document = typeof schema === 'boolean' ? schema : { $schema, ...schema };
        const schemas = /localhost/.test(dumps(schema)) ? others : {};
        const { validate } = jsonSchema(document, { schemas, formats: false })['~standard'];
        for (const { data, valid, description: name } of tests) {
          const { issues } = validate(data);
          if (valid ? issues : !issues?.length) failed.push(`${draft}: ${description}: ${name}`);
          count++;
        }
      }
    }
    expect(failed).toEqual([]);
    expect(count).toBe(4942);
  });
});
