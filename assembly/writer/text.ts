// Prepares the output for conversion to a string. V8 copies Latin-1 and UTF-16 several times as fast as it decodes
// UTF-8.
import { WriterAddress } from '../../src/kernel/writer-contract';

export function isAscii(length: i32): bool {
  v128.store(length, i8x16.splat(0));
  v128.store(length, i8x16.splat(0), 16);
  let all = i8x16.splat(0);
  for (let at = 0; at < length; at += 32) all = v128.or(all, v128.or(v128.load(at), v128.load(at, 16)));
  return i8x16.bitmask(all) === 0;
}

/** Converts the output, which is valid UTF-8, to UTF-16 at `WriterAddress.Units`. Returns the address after that. */
export function toUtf16(length: i32): i32 {
  let target: i32 = WriterAddress.Units;
  let at = 0;
  v128.store(length, i8x16.splat(0));
  while (at < length) {
    const word = load<u32>(at);
    const lead = word & 0xff;
    if (lead >= 0xf0) {
      const point = ((word & 7) << 18) | ((word & 0x3f00) << 4) | ((word >> 10) & 0xfc0) | ((word >> 24) & 0x3f);
      store<u32>(target, (0xd7c0 + (point >> 10)) | ((0xdc00 + (point & 0x3ff)) << 16));
      at += 4;
      target += 4;
    } else if (lead >= 0xe0) {
      store<u16>(target, (word << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f));
      at += 3;
      target += 2;
    } else if (lead >= 0x80) {
      store<u16>(target, ((word & 0x1f) << 6) | ((word >> 8) & 0x3f));
      at += 2;
      target += 2;
    } else if (word & 0x8000) {
      store<u16>(target, lead);
      at += 1;
      target += 2;
    } else {
      const block = v128.load(at);
      v128.store(target, i16x8.extend_low_i8x16_u(block));
      v128.store(target, i16x8.extend_high_i8x16_u(block), 16);
      const count = ctz(i8x16.bitmask(block) | 0x10000);
      at += count;
      target += 2 * count;
    }
  }
  // The last block may have extended into the zero padding.
  return target - 2 * (at - length);
}
