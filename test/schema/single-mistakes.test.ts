// One mistake in a random valid document must give one issue, at the place of the mistake.
import { expect, test } from 'vitest';
import { isExact, singleMistakes } from '../../bench/schema-mistakes.js';
import { loadSync } from '../../src/index.js';
import { jsonSchema } from '../../src/schema/index.js';
import { scaled, thinned } from '../support/counts.js';
import { dataFiles, describeWithData } from '../support/data.js';
import { SEED } from '../support/documents.js';

const [STRING, NUMBER, BOOLEAN] = ['string', 'number', 'boolean'].map((type) => ({ type }));
const open = (properties, ...required) => ({ type: 'object', properties, required });
const closed = (...parts) => ({ ...open(...parts), additionalProperties: false });
const listOf = (items) => ({ type: 'array', items });
const EXPRESSION = { $ref: '#/$defs/expression' };

const SCHEMAS = {
  'a tagged union': listOf({
    oneOf: [
      closed({ kind: { const: 'circle' }, radius: NUMBER, fill: { enum: ['solid', 'none'] } }, 'kind', 'radius'),
      closed({ kind: { enum: ['box', 'ellipse'] }, width: NUMBER, height: NUMBER }, 'kind', 'width', 'height'),
      closed({ kind: { const: 'label' }, text: STRING, fill: { enum: ['solid', 'outline'] } }, 'kind', 'text'),
    ],
  }),
  'a union without tags': listOf({
    anyOf: [
      STRING,
      closed({ host: STRING, port: NUMBER, protocol: { enum: ['http', 'https'] } }, 'host', 'port'),
      closed({ socket: STRING, owner: STRING, mode: { anyOf: [NUMBER, { const: 'private' }] } }, 'socket', 'owner'),
    ],
  }),
  'a recursive union': {
    ...closed({ where: EXPRESSION }, 'where'),
    $defs: {
      expression: {
        oneOf: [
          BOOLEAN,
          closed({ op: { enum: ['all', 'some'] }, terms: listOf(EXPRESSION) }, 'op', 'terms'),
          closed({ op: { const: 'negate' }, term: EXPRESSION }, 'op', 'term'),
          closed({ op: { enum: ['equals', 'below'] }, field: STRING, value: NUMBER }, 'op', 'field', 'value'),
        ],
      },
    },
  },
  'conditions and unevaluatedProperties': listOf({
    ...open({ method: { enum: ['card', 'transfer'] }, amount: NUMBER }, 'method', 'amount'),
    if: { properties: { method: { const: 'card' } } },
    // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
    then: open({ number: STRING, brand: { enum: ['visa', 'other'] } }, 'number'),
    else: open({ iban: STRING, instant: BOOLEAN }, 'iban'),
    unevaluatedProperties: false,
  }),
};

function tally(schema, count) {
  const { validate } = jsonSchema(schema, { formats: false })['~standard'];
  const cases = singleMistakes(schema, count, SEED).map((one) => ({ ...one, issues: validate(one.document).issues }));
  const pathsOf = ({ issues = [] }) => issues.map(({ path }) => path);
  return { cases, missed: cases.filter((one) => !isExact(pathsOf(one), one)) };
}

test.each(Object.entries(SCHEMAS))('%s', (_, schema) => {
  const { cases, missed } = tally(schema, scaled(400));
  expect(new Set(cases.map(({ kind }) => kind)).size).toBe(4);
  // An empty object in place of another value may be taken for one that lacks its keys.
  const isAmbiguous = ({ document, path }) =>
    JSON.stringify(path.reduce((value, key) => value[key], document)) === '{}';
  expect(missed.filter((one) => !isAmbiguous(one))).toEqual([]);
});

describeWithData('real schemas', () => {
  const files = () => dataFiles('real-schemas').filter(([name]) => name.endsWith('.json'));

  test('95% of single mistakes give one issue, at the right place', () => {
    const chosen = thinned(files(), ([name]) => name === 'github-action.json');
    const tallies = chosen.map(([, path]) => tally(loadSync(path), scaled(200, 7)));
    const [cases, missed] = ['cases', 'missed'].map((name) => tallies.flatMap((one) => one[name]).length);
    expect(cases).toBeGreaterThan(100);
    expect(1 - missed / cases).toBeGreaterThanOrEqual(0.95);
  });

  test('function.json, which names draft 4 but uses const, accepts a valid file', () => {
    const [, path] = files().find(([name]) => name === 'function.json');
    const value = { bindings: [{ name: 'req', type: 'httpTrigger', direction: 'in' }] };
    expect(jsonSchema(loadSync(path))['~standard'].validate(value)).toEqual({ value });
  });
});
