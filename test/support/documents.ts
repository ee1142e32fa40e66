// Generators of JSON text. They make text, not values, so that spellings and repeated keys vary too.
import fc from 'fast-check';
import { scaled } from './counts.js';

export const SEED = Number(process.env.PYJSON_SEED ?? 314);
/** Seeded cases: `count` of them in the full run. */
export const sample = (arbitrary, count, divisor = undefined) =>
  fc.sample(arbitrary, { seed: SEED, numRuns: scaled(count, divisor) });

const digits = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(...'00123456789'), minLength, maxLength });
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const sign = fc.constantFrom('', '-');
const whole = fc.oneof(fc.constant('0'), digits(1, 4), digits(13, 22)).map((text) => `${BigInt(text)}`);
const exponent = joined(fc.constantFrom('e', 'E', 'e+', 'e-', 'E-0'), fc.oneof(fc.nat(25), fc.nat(330)));

const number = fc.oneof(
  joined(sign, whole),
  joined(sign, whole, fc.constant('.'), digits(1, 18)),
  joined(sign, whole, fc.oneof(fc.constant(''), joined(fc.constant('.'), digits(1, 5))), exponent),
  fc.double().map(String),
  fc.double({ min: -1000, max: 1000, noNaN: true }).map(String),
  fc.constantFrom('9007199254740991', '9007199254740992', '-9007199254740993', '-0', '-0.0', '1e16', '0.0001', '1e-5'),
);

const stringPiece = fc.oneof(
  fc.constantFrom(...'abcXYZ 019/\x7f\x80é€ｚ\u2028\ufeff\ufffd😀🍕[]{},:'),
  fc.constantFrom('\\"', '\\\\', '\\/', '\\b', '\\f', '\\n', '\\r', '\\t', '\\u0000', '\\ud83d\\ude00', '\\u00E9'),
  fc.constantFrom('plain text of some length', ':12345678901234567890,', '[-0]', '\\":12345678901234567890}'),
  fc.integer({ min: 0, max: 0xd7ff }).map((unit) => `\\u${unit.toString(16).padStart(4, '0')}`),
);
const loneSurrogate = fc.constantFrom('\\ud800', '\\udfff');
const string = fc
  .array(fc.oneof({ arbitrary: stringPiece, weight: 60 }, loneSurrogate), { maxLength: 8 })
  .map((pieces) => `"${pieces.join('')}"`);
const key = fc.oneof(
  string,
  fc.constantFrom('"a"', '"\\u0061"', '"b"', '"7"', '"3"', '""', '"__proto__"', '"constructor"', '"toJSON"', '"a b"'),
);
const space = fc.constantFrom('', '', '', ' ', '\n', '\r\n', '\t ', '\n    ');
const spaced = (arbitrary) => joined(space, arbitrary, space);
const list = (open, item, close) =>
  fc.tuple(fc.array(item, { maxLength: 5 }), space).map(([all, gap]) => `${open}${all.join(',') || gap}${close}`);

export const { document } = fc.letrec((tie) => ({
  document: spaced(
    fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      fc.oneof(number, string, fc.constantFrom('true', 'false', 'null', 'true', 'null', 'NaN', '-Infinity')),
      list('[', tie('document'), ']'),
      list('{', joined(spaced(key), fc.constant(':'), tie('document')), '}'),
    ),
  ),
}));

const damage = fc.constantFrom(...'""\\\\,,::[]{}-+.eE0159ntuN\' \n\t\0\x1fé😀', '\\u', '\\u12', 'Infinity', '');

/** A document with characters put in, replaced or taken out, or with its end cut off. */
export const damaged = fc
  .tuple(
    document,
    fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 0, 1, 1, 2, 1e6), damage), {
      minLength: 1,
      maxLength: 2,
    }),
  )
  .map(([text, edits]) => {
    const chars = [...text];
    for (const [at, removed, added] of edits) chars.splice(at % (chars.length + 1), removed, added);
    return chars.join('').replace(/^\ufeff+/, '');
  });

export const encoderOptions = fc.record(
  {
    sortKeys: fc.boolean(),
    ensureAscii: fc.boolean(),
    checkCircular: fc.boolean(),
    allowNan: fc.constantFrom(true, true, true, false),
    indent: fc.constantFrom(null, 0, 1, 2, 4, -1, '', '\t', '→ '),
    separators: fc.constantFrom(null, [',', ':'], [', ', ': '], [' ;\n', '='], ['', ''], ['、', '：']),
  },
  { requiredKeys: [] },
);

/** Hooks that log each call. What they return names the call, so that later calls show the order too. */
export function loggingHooks(names, log, show) {
  const hook = (name) => (argument) => `#${log.push(`${name} ${show(argument)}`)}`;
  return Object.fromEntries(names.map((name) => [name, hook(name)]));
}
