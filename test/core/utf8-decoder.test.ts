import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Utf8Decoder } from '../../src/core/utf8-decoder.js';
import { sample } from '../support/documents.js';

const character = fc
  .constantFrom(...'a%\n\0\x7f\x80é\u07ff\u0800日\ufeff\uffff😀\u{10ffff}')
  .map((char) => [...Buffer.from(char)]);
const stray = fc.constantFrom(0x80, 0x8f, 0x90, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5, 0xff);
const inputs = sample(fc.array(fc.oneof(character, character, stray), { maxLength: 6 }), 20_000).map((parts) =>
  Uint8Array.from(parts.flat()),
);

test('it reads what TextDecoder reads, though it may replace a run of bad bytes by fewer characters', () => {
  const merged = (text) => text.replace(/\ufffd+/g, '\ufffd');
  const native = new TextDecoder('utf-8', { ignoreBOM: true });
  for (const bytes of [...inputs, Buffer.from('é😀x'.repeat(5000))]) {
    expect(merged(new Utf8Decoder().decode(bytes)), `${bytes}`).toBe(merged(native.decode(bytes)));
  }
});

test('for any cut, it refuses what TextDecoder refuses', () => {
  const outcome = (Decoder, bytes, cut) => {
    const decoder = new Decoder('utf-8', { fatal: true, ignoreBOM: true });
    try {
      return decoder.decode(bytes.subarray(0, cut), { stream: true }) + decoder.decode(bytes.subarray(cut));
    } catch (error) {
      return error.name;
    }
  };
  for (const [i, bytes] of inputs.entries()) {
    const cut = i % (bytes.length + 1);
    expect(outcome(Utf8Decoder, bytes, cut), `${bytes} cut at ${cut}`).toBe(outcome(TextDecoder, bytes, cut));
  }
});
