// node --expose-gc bench/schema.js   validating a value, beside JSON.parse of its text
// With --disallow-code-generation-from-strings, it measures what a content security policy leaves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loads } from '../dist/index.js';
import { jsonSchema } from '../dist/schema/index.js';
import { race } from './measure.js';
import { figure, ratioOf, table } from './report.js';

const DATA = process.env.PYJSON_DATA ?? join(import.meta.dirname, '../../shared/data');

function typeOf(value) {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return typeof value === 'bigint' || Number.isInteger(value) ? 'integer' : typeof value;
}

/** The strictest schema of types and members that fits all the values. */
function describe(values) {
  if (values.length === 0) return true;
  const schema = { type: [...new Set(values.map(typeOf))] };
  const objects = values.filter((value) => typeOf(value) === 'object');
  const names = [...new Set(objects.flatMap(Object.keys))];
  if (schema.type.includes('array')) schema.items = describe(values.filter(Array.isArray).flat());
  if (names.length === 0) return schema;
  if (names.every((name) => /^\d+$/.test(name))) {
    return { ...schema, additionalProperties: describe(objects.flatMap(Object.values)) };
  }
  const membersNamed = (name) => objects.filter((object) => name in object).map((object) => object[name]);
  return {
    ...schema,
    properties: Object.fromEntries(names.map((name) => [name, describe(membersNamed(name))])),
    required: names.filter((name) => membersNamed(name).length === objects.length),
    additionalProperties: false,
  };
}

const list = (make) => JSON.stringify(Array.from({ length: 10_000 }, (_, i) => make(i)));
const arrayOf = (items, more) => ({ type: 'array', items, ...more });
const object = (properties, more) => ({ type: 'object', properties, required: Object.keys(properties), ...more });
const CLOSED = { additionalProperties: false };

const records = list((i) => ({
  id: i,
  name: `user ${i}`,
  role: ['admin', 'guest'][i % 2],
  price: i / 100,
  active: i % 3 > 0,
}));
const FIELDS = {
  id: { type: 'integer', minimum: 0, format: 'int64' },
  name: { type: 'string', minLength: 1, pattern: '^\\w+ ' },
  role: { enum: ['admin', 'guest'] },
  price: { type: 'number', minimum: 0, multipleOf: 0.01 },
  active: { type: 'boolean' },
};
const { id, ...OTHER_FIELDS } = FIELDS;

const KINDS = ['a', 'b', 'c'];
const tree = (depth) => ({ children: depth > 0 ? KINDS.map(() => tree(depth - 1)) : [], kind: KINDS[depth % 3] });
const tagged = (kind) => object({ kind: { const: kind }, size: { type: 'integer' }, [kind]: { type: 'string' } });
const shapes = list((i) => ({ kind: KINDS[i % 3], size: i, [KINDS[i % 3]]: `shape ${i}` }));

const CASES = {
  'flat records': [records, arrayOf(object(FIELDS, CLOSED))],
  'records with uniqueItems': [records, arrayOf(object(FIELDS), { uniqueItems: true })],
  'allOf with unevaluatedProperties': [
    records,
    arrayOf({ allOf: [object({ id }), object(OTHER_FIELDS)], unevaluatedProperties: false }),
  ],
  oneOf: [shapes, arrayOf({ oneOf: KINDS.map(tagged) })],
  'oneOf with unevaluatedProperties': [shapes, arrayOf({ oneOf: KINDS.map(tagged), unevaluatedProperties: false })],
  'recursive oneOf': [
    JSON.stringify(tree(8)),
    { oneOf: KINDS.map((kind) => object({ children: arrayOf({ $ref: '#' }), kind: { const: kind } })) },
  ],
  'bounded integers': [
    list((i) => [i % 256, i % 7, i % 100]),
    arrayOf(arrayOf({ type: 'integer', minimum: 0, maximum: 255 })),
  ],
  formats: [
    list((i) => ({ at: new Date(i * 1e8), email: `user${i}@example.org`, page: `https://example.org/users/${i}` })),
    arrayOf(object({ at: { format: 'date-time' }, email: { format: 'email' }, page: { format: 'uri' } })),
  ],
};
for (const name of ['canada', 'citm_catalog', 'github_events', 'gsoc-2018', 'mesh', 'twitter']) {
  const text = readFileSync(join(DATA, `corpus/${name}.json`), 'utf8');
  CASES[name] = [text, describe([loads(text)])];
}

const rows = [];
for (const [name, [text, document]] of Object.entries(CASES)) {
  const [value, { validate }] = [loads(text), jsonSchema(document)['~standard']];
  if (validate(value).issues) throw new Error(`${name} does not fit its schema`);
  const rivals = { parse: () => JSON.parse(text), check: () => validate(value) };
  const { parse, check } = await race(rivals, { rounds: 7, turnMs: 15 });
  const ratio = ratioOf({ parse, check }, 'check');
  if (name === 'flat records') figure(`schema ${name}`, ratio);
  rows.push([name, `${parse.ms.toFixed(2)} ms`, `${check.ms.toFixed(2)} ms`, ratio.toFixed(2)]);
}
console.log(table(['case', 'JSON.parse', 'validation', 'ratio'], rows));
