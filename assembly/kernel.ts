// AssemblyScript. `npm run build:kernel` compiles it into src/stream/kernel-binary.ts.
// Both routines are fast paths: src/stream/scanner.ts and chunk.ts do the same work without them.
// The caller copies a chunk to address 0, and puts a zero byte after it, which ends every loop here.

const CHUNK_CAPACITY: i32 = 1 << 17;
/** One byte for each open container: the bracket that closes it. */
const STACK: i32 = CHUNK_CAPACITY + 64;
const STACK_CAPACITY: i32 = 1 << 12;

const NEWLINE: i32 = 0x0a;
const SPACE: i32 = 0x20;
const QUOTE: i32 = 0x22;
const PLUS: i32 = 0x2b;
const COMMA: i32 = 0x2c;
const MINUS: i32 = 0x2d;
const DOT: i32 = 0x2e;
const ZERO: i32 = 0x30;
const COLON: i32 = 0x3a;
const OPEN_BRACKET: i32 = 0x5b;
const BACKSLASH: i32 = 0x5c;
const OPEN_BRACE: i32 = 0x7b;
const CLOSE_BRACE: i32 = 0x7d;
const LOWER_E: i32 = 0x65;
const LOWER_U: i32 = 0x75;
/** Words, as little-endian loads see them. */
const TRUE: i32 = 0x65757274;
const NULL: i32 = 0x6c6c756e;
const FALS: i32 = 0x736c6166;

function byteAt(at: i32): i32 {
  return load<u8>(at);
}

function matches(block: v128, code: i32): v128 {
  return i8x16.eq(block, i8x16.splat(code as i8));
}

function skipSpace(from: i32): i32 {
  if (byteAt(from) > SPACE) return from;
  let at = from;
  while (true) {
    const block = v128.load(at);
    const blank = v128.or(matches(block, SPACE), matches(block, NEWLINE));
    const others = i8x16.bitmask(v128.or(blank, v128.or(matches(block, 0x09), matches(block, 0x0d)))) ^ 0xffff;
    if (others) return at + ctz(others);
    at += 16;
  }
}

function skipDigits(from: i32): i32 {
  let at = from;
  while (true) {
    const others = i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(ZERO as i8)), i8x16.splat(9)));
    if (others) return at + ctz(others);
    at += 16;
  }
}

function isHex(at: i32): bool {
  return ((byteAt(at) - ZERO) as u32) < 10 || (((byteAt(at) | 0x20) - 0x61) as u32) < 6;
}

function isShortEscape(code: i32): bool {
  // n r t b f /
  const isLetter = code === 0x6e || code === 0x72 || code === 0x74 || code === 0x62 || code === 0x66 || code === 0x2f;
  return isLetter || code === QUOTE || code === BACKSLASH;
}

// Each routine below returns the index after what it read, or, to decline, the complement of how far it got.

function skipString(quote: i32): i32 {
  let at = quote + 1;
  while (true) {
    const block = v128.load(at);
    const controls = i8x16.lt_u(block, i8x16.splat(SPACE as i8));
    const special = i8x16.bitmask(v128.or(controls, v128.or(matches(block, QUOTE), matches(block, BACKSLASH))));
    if (!special) {
      at += 16;
      continue;
    }
    at += ctz(special);
    if (byteAt(at) === QUOTE) return at + 1;
    if (byteAt(at) !== BACKSLASH) return ~at;
    if (isShortEscape(byteAt(at + 1))) at += 2;
    else if (byteAt(at + 1) === LOWER_U && isHex(at + 2) && isHex(at + 3) && isHex(at + 4) && isHex(at + 5)) at += 6;
    else return ~at;
  }
}

function skipScalar(start: i32, maxDigits: i32): i32 {
  const word = load<i32>(start);
  if (word === TRUE || word === NULL) return start + 4;
  if (word === FALS && byteAt(start + 4) === LOWER_E) return start + 5;
  const first = byteAt(start) === MINUS ? start + 1 : start;
  let at = byteAt(first) === ZERO ? first + 1 : skipDigits(first);
  if (at === first || at - first > maxDigits) return ~at;
  if (byteAt(at) === DOT) {
    const fraction = at + 1;
    at = skipDigits(fraction);
    if (at === fraction) return ~at;
  }
  if ((byteAt(at) | 0x20) !== LOWER_E) return at;
  const exponent = byteAt(at + 1) === PLUS || byteAt(at + 1) === MINUS ? at + 2 : at + 1;
  at = skipDigits(exponent);
  return at === exponent ? ~at : at;
}

/** Checks the array, object or string at `start` against RFC 8259, sixteen bytes at a time. */
export function skipValue(start: i32, maxDepth: i32, maxDigits: i32): i32 {
  let depth = 0;
  let at = start;
  while (true) {
    const code = byteAt(at);
    let entered = false;
    if (code === OPEN_BRACKET || code === OPEN_BRACE) {
      if (depth >= maxDepth || depth === STACK_CAPACITY) return ~at;
      // In ASCII, each closing bracket is two after its opening one.
      store<u8>(STACK + depth++, code + 2);
      at = skipSpace(at + 1);
      entered = byteAt(at) !== code + 2;
    } else {
      at = code === QUOTE ? skipString(at) : skipScalar(at, maxDigits);
      if (at < 0) return at;
    }
    if (!entered) {
      for (; ; depth--, at++) {
        if (depth === 0) return at;
        at = skipSpace(at);
        if (byteAt(at) !== byteAt(STACK + depth - 1)) break;
      }
      if (byteAt(at) !== COMMA) return ~at;
      at = skipSpace(at + 1);
    }
    if (byteAt(STACK + depth - 1) === CLOSE_BRACE) {
      at = byteAt(at) === QUOTE ? skipString(at) : ~at;
      if (at < 0) return at;
      at = skipSpace(at);
      if (byteAt(at) !== COLON) return ~at;
      at = skipSpace(at + 1);
    }
  }
}

/** How many bytes from `from` to `to` equal `pattern` in the bits of `mask`. */
export function count(from: i32, to: i32, mask: i32, pattern: i32): i32 {
  let found = 0;
  let at = from;
  for (; at + 16 <= to; at += 16) {
    found += popcnt(i8x16.bitmask(matches(v128.and(v128.load(at), i8x16.splat(mask as i8)), pattern)));
  }
  for (; at < to; at++) if ((byteAt(at) & mask) === pattern) found++;
  return found;
}
