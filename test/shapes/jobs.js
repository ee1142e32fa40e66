// What is done with a shape, in a folder that has it as in.json, in.jsonl and in.py. A job throws if its result is wrong.
import assert from 'node:assert/strict';
import { createReadStream, readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import * as json from 'pyjson';
import { coder } from 'pyjson/coder';
import { parse, stringify } from 'pyjson/compat';
import { edit } from 'pyjson/edit';
import { literalEval, repr } from 'pyjson/python';
import { jsonSchema } from 'pyjson/schema';
import { SCHEMA } from './shapes.js';

const COMPACT = { separators: [',', ':'], ensureAscii: false };
const text = (name = 'in.json') => readFileSync(name, 'utf8');
const valueFor = ({ count, element }) => Array.from({ length: count }, (_, i) => element(i));

/** `found` has `Map`s for objects if it is exact. */
function isSame(found, expected, exact) {
  if (typeof expected !== 'object') return Object.is(found, expected);
  if (Array.isArray(expected)) {
    return found.length === expected.length && expected.every((value, i) => isSame(found[i], value, exact));
  }
  const [keys, foundKeys] = [Object.keys(expected), exact ? [...found.keys()] : Object.keys(found)];
  const isSameMember = (key, i) =>
    foundKeys[i] === key && isSame(exact ? found.get(key) : found[key], expected[key], exact);
  return foundKeys.length === keys.length && keys.every(isSameMember);
}

const reads =
  (read, exact = false) =>
  async (shape) => {
    const found = await read(shape);
    let i = 0;
    const check = (value) => isSame(value, shape.element(i++), exact) || assert.fail(`element ${i - 1} differs`);
    if (Array.isArray(found)) for (const value of found) check(value);
    else for await (const value of found) check(value);
    assert.equal(i, shape.count);
  };

/** `write` returns the text, or else leaves it in the file `out`. */
const writes =
  (write, expected = 'in.json') =>
  async (shape) => {
    const written = (await write(valueFor(shape))) ?? readFileSync('out');
    assert.ok(Buffer.from(written).equals(readFileSync(expected)), 'the text differs');
  };

export const JOBS = {
  'loads of a string': reads(() => json.loads(text())),
  'loads of bytes': reads(() => json.loads(readFileSync('in.json'))),
  'loads with exact': reads(() => json.loads(text(), { exact: true }), true),
  'load of a stream': reads(() => json.load(createReadStream('in.json'))),
  loadSync: reads(() => json.loadSync('in.json')),
  items: reads(() => json.items('in.json', '$[*]')),
  loadLines: reads(() => json.loadLines('in.jsonl')),
  loadAll: reads(() => json.loadAll('in.jsonl')),
  parse: reads(() => parse(text())),
  literalEval: reads(() => literalEval(text('in.py'))),
  'coder, there and back': reads((shape) => coder.loads(coder.dumps(valueFor(shape)))),
  'a schema that holds': reads(() => json.loads(text(), { schema: jsonSchema(SCHEMA) })),
  'a schema that fails at the end': ({ count }) =>
    assert.throws(
      () => json.loads(`${text().slice(0, -1)},null]`, { schema: jsonSchema(SCHEMA) }),
      ({ issues }) => issues.length === 1 && `${issues[0].path}` === `${count}`,
    ),

  dumps: writes((value) => json.dumps(value, COMPACT)),
  dump: writes((value) => json.dump(value, 'out', COMPACT)),
  dumpSync: writes((value) => json.dumpSync(value, 'out', COMPACT)),
  dumpLines: writes((value) => json.dumpLines(value, 'out', COMPACT), 'in.jsonl'),
  dumpStream: writes((value) => buffer(json.dumpStream(value, COMPACT))),
  stringify: writes((value) => stringify(value)),
  repr: writes((value) => repr(value), 'in.py'),
  edit() {
    const before = text();
    assert.ok(edit(before, (value) => value.push(null)) === `${before.slice(0, -1)},null]`, 'the text differs');
  },
};
