// Prepares the output for becoming a string. V8 copies Latin-1 and UTF-16 several times as fast as it decodes UTF-8.
import { WriterAddress } from '../../src/kernel/writer-contract';
import { byteAt } from '../bytes';

export function isAscii(length: i32): bool {
  v128.store(length, i8x16.splat(0));
  let all = i8x16.splat(0);
  for (let at = 0; at < length; at += 16) all = v128.or(all, v128.load(at));
  return i8x16.bitmask(all) === 0;
}

/** Converts the output, which is valid UTF-8, to UTF-16 at `WriterAddress.Units`. Returns the address after that. */
export function toUtf16(length: i32): i32 {
  let target: i32 = WriterAddress.Units;
  let at = 0;
  v128.store(length, i8x16.splat(0));
  while (at < length) {
    const block = v128.load(at);
    v128.store(target, i16x8.extend_low_i8x16_u(block));
    v128.store(target, i16x8.extend_high_i8x16_u(block), 16);
    const count = ctz(i8x16.bitmask(block) | 0x10000);
    at += count;
    target += 2 * count;
    for (let lead = byteAt(at); lead >= 0x80 && at < length; lead = byteAt(at)) {
      const two = ((lead & 0x1f) << 6) | (byteAt(at + 1) & 0x3f);
      const three = ((two & 0x3ff) << 6) | (byteAt(at + 2) & 0x3f);
      if (lead < 0xe0) {
        store<u16>(target, two);
        at += 2;
      } else if (lead < 0xf0) {
        store<u16>(target, three);
        at += 3;
      } else {
        const point = ((three & 0x7fff) << 6) | (byteAt(at + 3) & 0x3f);
        store<u16>(target, 0xd7c0 + (point >> 10));
        target += 2;
        store<u16>(target, 0xdc00 + (point & 0x3ff));
        at += 4;
      }
      target += 2;
    }
  }
  // The last block may have gone on into the zeros.
  return target - 2 * (at - length);
}
