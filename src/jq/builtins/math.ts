// The C maths library, in doubles. Rounding leaves an integer as it is, however large.

import { compare } from '../values/compare.js';
import { absoluteValue, negateNumber, toDouble } from '../values/numbers.js';
import { refuse } from '../values/to-json.js';
import { isNumeric, type Value } from '../values/value.js';
import { type Builtin, type Builtins, pure } from './define.js';
import { isFiniteNumber, isNormalNumber } from './generators.js';
import {
  besselJ,
  besselY,
  erf,
  erfc,
  fma,
  frexp,
  ldexp,
  lgamma,
  lgammaWithSign,
  nextAfter,
  remainder,
  tgamma,
} from './special-functions.js';

const doubleOf = (value: Value): number => (isNumeric(value) ? toDouble(value) : refuse(value, 'number required'));

const ofInput = (compute: (x: number) => Value): Builtin => pure((input) => compute(doubleOf(input)));

const ofArguments = (compute: (...numbers: number[]) => number): Builtin =>
  pure((_, ...args) => compute(...args.map(doubleOf)));

const rounding = (round: (x: number) => number): Builtin =>
  pure((input) => (typeof input === 'bigint' ? input : round(doubleOf(input))));

const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);

const copySign = (x: number, sign: number): number => (isNegative(sign) ? -Math.abs(x) : Math.abs(x));

const roundHalfAway = (x: number): number => copySign(Math.round(Math.abs(x)), x);

const roundHalfEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * roundHalfAway(x / 2) : roundHalfAway(x));

/** V8 misses some powers of ten by a digit. C's `pow` also gives 1 in a few cases where JavaScript's gives NaN. */
function power(x: number, y: number): number {
  if (x === 10 && Number.isInteger(y) && Math.abs(y) < 400) return Number(`1e${y}`);
  if (x === 2 && Number.isInteger(y)) return ldexp(1, y);
  return x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y;
}

const ignoringNaN =
  (pick: (x: number, y: number) => number) =>
  (x: number, y: number): number =>
    Number.isNaN(x) ? y : Number.isNaN(y) ? x : pick(x, y);

const isSpecial = (x: number): boolean => x === 0 || !Number.isFinite(x);

const negate = (input: Value): Value => (isNumeric(input) ? negateNumber(input) : refuse(input, 'cannot be negated'));

const SAME_IN_JAVASCRIPT =
  'acos acosh asin asinh atan atanh cbrt cos cosh exp expm1 log log10 log1p log2 sin sinh sqrt tan tanh';

export const MATH: Builtins = {
  .../* @__PURE__ */ Object.fromEntries(
    SAME_IN_JAVASCRIPT.split(' ').map((name) => [`${name}/0`, ofInput(Math[name as 'sin'])]),
  ),
  '_negate/0': pure(negate),
  'abs/0': pure((input) => (compare(input, 0) < 0 ? negate(input) : input === 0 ? 0 : input)),
  'infinite/0': pure(() => Infinity),
  'nan/0': pure(() => NaN),
  'isinfinite/0': pure((input) => isNumeric(input) && !isFiniteNumber(input)),
  'isfinite/0': pure(isFiniteNumber),
  'isnan/0': pure((input) => isNumeric(input) && Number.isNaN(toDouble(input))),
  'isnormal/0': pure(isNormalNumber),
  'floor/0': rounding(Math.floor),
  'ceil/0': rounding(Math.ceil),
  'trunc/0': rounding(Math.trunc),
  'round/0': rounding(roundHalfAway),
  'rint/0': rounding(roundHalfEven),
  'nearbyint/0': rounding(roundHalfEven),
  'fabs/0': pure((input) => absoluteValue(typeof input === 'bigint' ? input : doubleOf(input))),
  'exp2/0': ofInput((x) => power(2, x)),
  'exp10/0': ofInput((x) => power(10, x)),
  'logb/0': ofInput((x) => (isSpecial(x) ? Math.log(Math.abs(x)) : frexp(x)[1] - 1)),
  'significand/0': ofInput((x) => 2 * frexp(x)[0]),
  'frexp/0': ofInput(frexp),
  'modf/0': ofInput((x) => [Math.abs(x) === Infinity ? copySign(0, x) : x % 1, Math.trunc(x)]),
  'gamma/0': ofInput(lgamma),
  'lgamma/0': ofInput(lgamma),
  'lgamma_r/0': ofInput(lgammaWithSign),
  'tgamma/0': ofInput(tgamma),
  'erf/0': ofInput(erf),
  'erfc/0': ofInput(erfc),
  'j0/0': ofInput((x) => besselJ(0, x)),
  'j1/0': ofInput((x) => besselJ(1, x)),
  'y0/0': ofInput((x) => besselY(0, x)),
  'y1/0': ofInput((x) => besselY(1, x)),
  'jn/2': ofArguments(besselJ),
  'yn/2': ofArguments(besselY),
  'pow/2': ofArguments(power),
  'atan2/2': ofArguments(Math.atan2),
  'hypot/2': ofArguments(Math.hypot),
  'copysign/2': ofArguments(copySign),
  'fdim/2': ofArguments((x, y) => (x <= y ? 0 : x - y)),
  'fmax/2': ofArguments(ignoringNaN(Math.max)),
  'fmin/2': ofArguments(ignoringNaN(Math.min)),
  'fmod/2': ofArguments((x, y) => x % y),
  'drem/2': ofArguments(remainder),
  'remainder/2': ofArguments(remainder),
  'ldexp/2': ofArguments(ldexp),
  'scalbln/2': ofArguments(ldexp),
  'scalb/2': ofArguments((x, y) => (Number.isInteger(y) ? ldexp(x, y) : Number.isFinite(y) ? NaN : x * 2 ** y)),
  'nextafter/2': ofArguments(nextAfter),
  'nexttoward/2': ofArguments(nextAfter),
  'fma/3': ofArguments(fma),
};
