import { SEED } from './documents.js';

/** Spellings of doubles that are hard to read, and ordinary ones, without end. */
export function* doubleTexts() {
  let state = SEED | 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
  const below = (limit) => next() % limit;
  const digits = (count) => Array.from({ length: count }, () => below(10)).join('');
  const view = new DataView(new ArrayBuffer(8));
  function anyDouble(exponentBits = below(2047)) {
    view.setUint32(0, (exponentBits << 20) | below(1 << 20));
    view.setUint32(4, next());
    return view.getFloat64(0);
  }
  /** The point between two doubles, cut to 17 to 25 digits or whole, and perhaps moved by one in its last place. */
  function halfway() {
    const odd = (1n << 53n) | (BigInt(below(1 << 20)) << 33n) | (BigInt(next()) << 1n) | 1n;
    const power = below(8) ? below(120) - 90 : below(2040) - 1075;
    const text = `${power < 0 ? odd * 5n ** BigInt(-power) : odd << BigInt(power)}`;
    const kept = below(4) ? text.slice(0, 17 + below(9)) : text;
    return `${BigInt(kept) + BigInt(below(3) - 1)}e${Math.min(power, 0) + text.length - kept.length}`;
  }
  for (;;) {
    yield anyDouble().toExponential();
    yield `-${anyDouble().toExponential(16 + below(9))}`;
    yield anyDouble(below(3)).toExponential(below(25));
    yield anyDouble(1000 + below(50)).toFixed(1 + below(24));
    yield `${1 + below(9)}${digits(below(25))}.${digits(1 + below(12))}`;
    yield `0.${'0'.repeat(below(25))}${digits(1 + below(22))}E+${below(30)}`;
    yield `${1 + below(9)}${digits(below(21))}e${below(680) - 350}`;
    for (let i = 0; i < 3; i++) yield halfway();
  }
}

/** Those of the next `count` spellings that `read` does not turn into what `Number` does. */
export function misread(texts, count, read) {
  const batch = Array.from({ length: count }, () => texts.next().value);
  const values = read(`[${batch}]`);
  return batch.filter((text, i) => !Object.is(values[i], Number(text)));
}
