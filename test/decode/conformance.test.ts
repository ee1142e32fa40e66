import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dumps, JSONDecodeError, loads } from '../../src/index.js';
import { corpusFiles, DATA, dataFiles, describeWithData } from '../support/data.js';
import { thrown, withEachReader } from '../support/engines.js';
import { python, pythonRoundTrip } from '../support/python.js';

function accepts(path, options) {
  try {
    loads(readFileSync(path), options);
    return true;
  } catch (error) {
    if (error instanceof JSONDecodeError) return false;
    throw error;
  }
}

const LOAD_BYTES = `
def run(hex):
    data = bytes.fromhex(hex)
    try:
        data.decode(json.detect_encoding(data))
        return json.dumps(json.loads(data))
    except UnicodeDecodeError:
        return 'ill-formed'
    except ValueError as e:
        return str(e)
`;

/** What CPython writes for each real document, which is the same for every reader. */
const written = {};

withEachReader(() => {
  describeWithData('JSONTestSuite', () => {
    const files = dataFiles('JSONTestSuite/test_parsing');
    const named = (prefix) => files.filter(([name]) => name.startsWith(prefix));

    test('accepts all 95 y_ files', () => {
      expect(named('y_').filter(([, path]) => accepts(path, { allowNan: false }))).toHaveLength(95);
    });

    test('refuses 183 of the 186 n_ files, and all of them without allowNan', () => {
      expect(named('n_').filter(([, path]) => !accepts(path))).toHaveLength(183);
      expect(named('n_').filter(([, path]) => !accepts(path, { allowNan: false }))).toHaveLength(186);
    });

    test('every file gives the result or the message of CPython', () => {
      const all = [...files, ...dataFiles('JSONTestSuite/test_transform')].map(([, path]) => readFileSync(path));
      const ours = all.map((bytes) => {
        try {
          return dumps(loads(bytes, { exact: true }));
        } catch (error) {
          return error.code === 'encoding' ? 'ill-formed' : error.message;
        }
      });
      const hexes = all.map((bytes) => bytes.toString('hex'));
      expect(ours).toEqual(python(LOAD_BYTES, hexes));
    });
  });

  describeWithData('faults reported against other libraries', () => {
    const lines = readFileSync(join(DATA, 'cases/reported.jsonl'), 'utf8').trim().split('\n');
    test.each(lines.map((line) => JSON.parse(line)))('$name', ({ text, options, want, error }) => {
      const roundTrip = () => dumps(loads(text, { exact: true }), options);
      expect(error ? thrown(roundTrip).message : roundTrip()).toBe(error ?? want);
    });
  });

  describeWithData('real documents', () => {
    test.each(corpusFiles().filter(([name]) => name.endsWith('.json')))('%s', (name, path) => {
      const text = readFileSync(path, 'utf8');
      const sorted = { sortKeys: true, indent: 2, ensureAscii: false };
      written[name] ??= pythonRoundTrip([{ text }, { text, options: sorted }]);
      const [expected, expectedSorted] = written[name];
      expect(dumps(loads(text, { exact: true })) === expected.text, 'as written').toBe(true);
      expect(dumps(loads(text, { exact: true }), sorted) === expectedSorted.text, 'sorted').toBe(true);
      expect(dumps(loads(text)) === dumps(loads(text, { objectHook: (object) => object })), 'with a hook').toBe(true);
    });
  });
});
