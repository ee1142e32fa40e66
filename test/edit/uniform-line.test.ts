// The shortcut for lines that a program wrote must give the bytes of the general path.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printComputed } from '../../src/edit/computed.js';
import { printUniform, spacingOf } from '../../src/edit/lines/uniform-line.js';
import { readDocument } from '../../src/edit/parse/document.js';
import { encodeSettings } from '../../src/encode/options.js';
import { valueSettings } from '../../src/jq/engine.js';
import { JQ_VALUES, Rewriter } from '../../src/jq/pipeline/rewriter.js';
import { sample } from '../support/documents.js';

const USUAL =
  String.raw`0 1 2 -0 1.0 1.5 1.50 3.0 0.75 1e2 1E-7 0.30000000000000004 12345678901234567890 NaN -Infinity 0.0001 true null
  "" "a" "x:,y" "\n\"" "\\" "é" "\u00e9" "\ud83d\ude00"`.split(/\s+/);
const ODD = ['"\\/"', '"\\u0061"', '"\\u00E9"', '"\\\\u00e9"', '"\x7f"', '[ 1]', '[1,]', '1/*c*/', '{"a":1,"a":2}'];

function records(space) {
  const scalar = fc.oneof({ arbitrary: fc.constantFrom(...USUAL), weight: 30 }, fc.constantFrom(...ODD));
  const object = (value, minLength) =>
    fc
      .uniqueArray(fc.tuple(fc.constantFrom(...'abcd21'), value), { selector: ([key]) => key, minLength, maxLength: 5 })
      .map((members) => `{${members.map(([key, text]) => `"${key}":${space}${text}`).join(`,${space}`)}}`);
  const array = (value) => fc.array(value, { maxLength: 3 }).map((texts) => `[${texts.join(`,${space}`)}]`);
  const nested = (value) => fc.oneof(scalar, scalar, object(value, 0), array(value));
  return object(nested(nested(scalar)), 1);
}

const LINES = sample(fc.oneof(records(''), records(' ')), 2000, 10);

test.each([
  'del(.a)',
  'del(.. | strings)',
  'del(.[])',
  '.z = {k: [1, "é😀\\u007f\\u0001", {}], "é": []}',
  '.a = .b | .z = .c',
  '{z: 1.50} + .',
  '{d, c, n: {b, a}}',
  '[.[]]',
  '.a, .b, [., .]',
  '.a = [range(60)]',
  '(.. | numbers) |= . * 1',
  '(.. | numbers) |= . / 2',
  '(.. | numbers) |= . + 1',
  '(.. | strings) |= . + "é"',
  '(.. | nulls) = "a"',
  'with_entries(.key += "x")',
  'walk(if type == "array" then reverse end)',
  'walk(if type == "object" then to_entries | reverse | from_entries end)',
  'del(.a) | tojson | fromjson',
])('%s', (program) => {
  const rewriter = new Rewriter(program, {}, false, {});
  const computation = { settings: encodeSettings({}), convert: JQ_VALUES.convert };
  let taken = 0;
  for (const line of LINES) {
    const spacing = spacingOf(line);
    if (!spacing) continue;
    const doc = readDocument(line, valueSettings());
    expect(doc.json).toBe(line);
    for (const value of rewriter.results(doc.root, '')) {
      const text = printUniform(doc, spacing, value, computation);
      if (text === undefined) continue;
      if (text !== line) taken++;
      expect(text, line).toBe(printComputed(doc, value, computation));
    }
  }
  expect(taken).toBeGreaterThan(LINES.length / 20);
});
