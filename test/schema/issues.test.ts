import { describe, expect, test } from 'vitest';
import { loads } from '../../src/index.js';
import { jsonSchema } from '../../src/schema/index.js';
import { thrown } from '../support/engines.js';

const issuesOf = (schema, value) =>
  (jsonSchema(schema)['~standard'].validate(value).issues ?? []).map(
    ({ path, message }) => `${path.join('.')}: ${message}`,
  );
const closed = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const [STRING, NUMBER, NULL] = ['string', 'number', 'null'].map((type) => ({ type }));
const ONE_OF = 'must be equal to one of the allowed values:';
const EXTRA = 'must NOT have additional properties';

describe('a message says what to write', () => {
  test.each([
    [{ enum: ['short', 'long'] }, 'shrt', `: ${ONE_OF} "short" or "long"; did you mean "short"?`],
    [{ enum: ['short', 'long'] }, 'medium', `: ${ONE_OF} "short" or "long"`],
    [
      { enum: [1, 2n ** 64n, { a: [null] }] },
      '1',
      `: ${ONE_OF} 1, 18446744073709551616 or {"a": [null]}; did you mean 1?`,
    ],
    [{ const: 'GET' }, 'get', ': must be equal to constant: "GET"; did you mean "GET"?'],
    [{ type: 'string', enum: ['a', 'b', []] }, 5, `: ${ONE_OF} "a" or "b"`],
    [{ allOf: [{ enum: [1, 2, 3] }, { enum: [2, 3, 4] }] }, 5, `: ${ONE_OF} 2 or 3`],
    [{ type: 'integer', enum: ['a'] }, 5, ': must be equal to one of the allowed values'],
    [closed({ name: STRING }, []), { nmae: '' }, `nmae: ${EXTRA}; did you mean "name"?`],
    [closed({ name: STRING }), { nmae: '' }, `nmae: ${EXTRA}; did you mean "name"?`],
    [closed({ name: STRING }), { name: '', nmae: '' }, `nmae: ${EXTRA}`],
    [
      { required: ['name'] },
      { nam: '' },
      `name: must have required property 'name'; did you mean "name" instead of "nam"?`,
    ],
    [{ required: ['name'], properties: { game: true } }, { game: '' }, "name: must have required property 'name'"],
    [
      { propertyNames: { enum: ['north', 'east'] }, required: ['east'] },
      { est: 1 },
      `est: property name must be valid: it ${ONE_OF} "north" or "east"; did you mean "east"?`,
    ],
    [{ not: { enum: ['root'] } }, 'root', ': must NOT be valid: "root" is excluded'],
    [
      { not: { required: ['a', 'b'] } },
      { a: 1, b: 1 },
      ": must NOT be valid: it matches an excluded form with 'a' and 'b'",
    ],
    [{ contains: NULL, maxContains: 1 }, [null, null], ': must contain at least 1 and no more than 1 valid item(s)'],
    [{ dependentRequired: { a: ['b'] } }, { a: 1 }, 'b: must have property b when property a is present'],
  ])('case %#', (schema, value, issue) => {
    expect(issuesOf(schema, value)).toEqual([issue]);
  });

  test('a long list is cut, nearest first', () => {
    const values = [...Array.from({ length: 30 }, (_, i) => `icon-${i}`), 'zoom'];
    const [issue] = issuesOf({ enum: values }, 'zom');
    expect(issue).toMatch(/values: "zoom", ("icon-\d+",? ){9}or 21 more; did you mean "zoom"\?$/);
  });
});

describe('of alternatives, the one that was meant is reported', () => {
  const circle = closed({ kind: { const: 'circle' }, radius: NUMBER });
  const box = closed({ kind: { const: 'box' }, width: NUMBER, height: NUMBER });
  const shape = { oneOf: [circle, box] };
  const KINDS = `kind: ${ONE_OF} "circle" or "box"`;
  const step = { oneOf: [{ required: ['run', 'shell'] }, { required: ['uses'] }] };

  test.each([
    ['by type', { anyOf: [NULL, { type: 'array', items: STRING }] }, [1], ['0: must be string']],
    ['by type', { anyOf: [NULL, { type: 'array', minItems: 1 }] }, [], [': must NOT have fewer than 1 items']],
    ['merged', { anyOf: [STRING, { oneOf: [NUMBER, NULL] }] }, true, [': must be string, number or null']],
    ['merged', { oneOf: [{ const: 1 }, { const: 2 }, NULL] }, 3, [`: ${ONE_OF} 1 or 2, or be null`]],
    [
      'merged',
      { anyOf: [{ const: 'auto' }, { type: 'number', minimum: 0 }] },
      -1,
      [': must be >= 0, or be equal to constant: "auto"'],
    ],
    ['merged', { anyOf: [{ items: STRING }, { items: NUMBER }] }, [null], ['0: must be string or number']],
    [
      'merged',
      { anyOf: [{ enum: ['a', 'b'] }, ...[...'wxyz'].map((pattern) => ({ pattern }))] },
      'c',
      [`: ${ONE_OF} "a" or "b", or match one of 4 other schemas`],
    ],
    ['merged', step, {}, ["uses: must have required property 'uses', or 'run' and 'shell'"]],
    [
      'by discriminator, although another fits better',
      shape,
      { kind: 'circle', width: 1, height: 1 },
      ["radius: must have required property 'radius'", `width: ${EXTRA}`, `height: ${EXTRA}`],
    ],
    [
      'by the first item',
      { anyOf: [{ prefixItems: [{ const: 'neg' }] }, { prefixItems: [{ const: 'add' }, NUMBER, NUMBER] }] },
      ['add', '', ''],
      ['1: must be number', '2: must be number'],
    ],
    [
      'by a near miss',
      shape,
      { kind: 'cricle' },
      ["radius: must have required property 'radius'", `${KINDS}; did you mean "circle"?`],
    ],
    [
      'by its keys',
      shape,
      { width: 1, height: '' },
      ["kind: must have required property 'kind'", 'height: must be number'],
    ],
    ['by its keys', step, { run: '' }, ["shell: must have required property 'shell'"]],
    ['none, if nothing tells', shape, { kind: 'star' }, [KINDS]],
    ['none, if nothing tells', shape, {}, ["kind: must have required property 'kind'"]],
    [
      'several match',
      step,
      { run: '', shell: '', uses: '' },
      [": must match exactly one schema in oneOf, but matches the one with 'run' and 'shell' and the one with 'uses'"],
    ],
  ])('%s: %#', (_, schema, value, issues) => {
    expect(issuesOf(schema, value)).toEqual(issues);
  });
});

describe('what only follows from a mistake is left out', () => {
  const kindIs = (kind) => ({ properties: { kind: { const: kind } } });
  const base = { properties: { kind: { enum: ['file', 'link'] } }, required: ['kind'] };
  const conditional = {
    ...base,
    if: kindIs('file'),
    // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
    then: { required: ['size'], properties: { size: NUMBER, name: STRING } },
    else: { required: ['target'], properties: { target: STRING, name: STRING } },
    unevaluatedProperties: false,
  };
  const MISSING = "kind: must have required property 'kind'";
  const TYPO = `kind: ${ONE_OF} "file" or "link"; did you mean "file"?`;

  test.each([
    [conditional, { kind: 'fiel', size: 1 }, [TYPO]],
    [conditional, { target: '' }, [MISSING]],
    [conditional, { kind: 'fiel', size: 1, name: 1 }, [TYPO, 'name: must be string']],
    [conditional, { kind: 'file' }, ["size: must have required property 'size'"]],
    [{ ...base, oneOf: [kindIs('file'), kindIs('link')] }, {}, [MISSING]],
    [{ ...base, not: kindIs('link') }, {}, [MISSING]],
    [{ type: 'array', required: ['a'], properties: { b: NULL } }, { b: 1 }, [': must be array']],
    [
      { anyOf: [{ properties: { a: NULL, b: NULL } }, NULL], unevaluatedProperties: false },
      { a: 1, b: null, c: 1 },
      ['a: must be null', 'c: must NOT have unevaluated properties'],
    ],
    [{ type: 'string', allOf: [{ minimum: 2 }, { $ref: '#/$defs/a' }], $defs: { a: STRING } }, 1, [': must be string']],
  ])('case %#', (schema, value, issues) => {
    expect(issuesOf(schema, value)).toEqual(issues);
  });
});

test('issues come in the order of the text, whatever the order of the schema or of the keys', () => {
  const schema = jsonSchema({ allOf: [{ properties: { z: NULL } }, { additionalProperties: NULL, required: ['id'] }] });
  const { issues } = thrown(() => loads('{"a": 1,\n "404": 1, "200": 1,\n "z": 1}', { schema }));
  const places = issues.map(({ path, lineno, colno }) => `${path}@${lineno}:${colno}`);
  expect(places).toEqual(['id@1:1', 'a@1:7', '404@2:9', '200@2:19', 'z@3:7']);
});

test('the issues that are kept are the first', () => {
  const schema = { allOf: [{ items: { type: ['null', 'string'] } }, { prefixItems: [NULL] }] };
  const issues = issuesOf(schema, ['', ...Array(500).fill(0)]);
  expect(issues.map((issue) => Number.parseInt(issue, 10))).toEqual([...Array(100).keys()]);
});

test('a mistake under a thousand levels of alternatives is one issue', () => {
  const schema = { anyOf: [NULL, { type: 'array', items: { $ref: '#' } }, closed({ next: { $ref: '#' } })] };
  const value = loads(`${'[{"next":'.repeat(500)}1${'}]'.repeat(500)}`);
  expect(issuesOf(schema, value)).toEqual([`${Array(500).fill('0.next').join('.')}: must be null, array or object`]);
});
