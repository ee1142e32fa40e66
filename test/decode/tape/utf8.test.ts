// The kernel converts UTF-8 sixteen bytes at a time, so each case is tried at each offset in such a block.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSettings } from '../../../src/decode/options.js';
import { tapeParse } from '../../../src/decode/tape/tape.js';
import { sample } from '../../support/documents.js';
import '../../support/engines.js';

const SETTINGS = decodeSettings({});
const strict = new TextDecoder('utf-8', { fatal: true });

function expectAsNative(inside) {
  const bytes = Buffer.concat([Buffer.from('"'), inside, Buffer.from('"')]);
  let expected = null;
  try {
    expected = [JSON.parse(strict.decode(bytes))];
  } catch {}
  expect(tapeParse(bytes, SETTINGS), bytes.toString('hex')).toEqual(expected);
  return expected !== null;
}

test('every character of up to three bytes', () => {
  let text = '';
  for (let code = 0x80; code <= 0xffff; code++) if (code >> 11 !== 0x1b) text += String.fromCharCode(code);
  expect(expectAsNative(Buffer.from(text))).toBe(true);
});

const WELL_FORMED = '7f c280 dfbf e0a080 ed9fbf ee8080 efbfbf f0908080 f48fbfbf 5c6e 5c22'.split(' ');
const REFUSED = '00 1f 22 5c 80 bf c0af c1bf c2 c2c2 c28080 e0 e0a0 e09fbf eda080 edbfbf e282c2 f09f98 f5 ff'.split(
  ' ',
);

test.each([...WELL_FORMED, ...REFUSED])('the bytes %s at each offset', (hex) => {
  for (let offset = 0; offset < 36; offset++) {
    for (const after of ['', 'x', 'я'.repeat(12)]) {
      const parts = [Buffer.from(`é${'x'.repeat(offset)}`), Buffer.from(hex, 'hex'), Buffer.from(after)];
      expect(expectAsNative(Buffer.concat(parts))).toBe(WELL_FORMED.includes(hex));
    }
  }
});

test('random mixtures', () => {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom('20', '61', 'd18f', 'e697a5', ...WELL_FORMED), weight: 50 },
    fc.constantFrom(...REFUSED),
  );
  for (const pieces of sample(fc.array(piece, { maxLength: 60, size: 'max' }), 40_000))
    expectAsNative(Buffer.from(pieces.join(''), 'hex'));
});
