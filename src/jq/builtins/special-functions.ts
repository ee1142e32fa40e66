// The functions of C's maths library that JavaScript lacks. Section numbers are those of https://dlmf.nist.gov.
import { productError } from '../../core/numbers.js';
import { spend } from '../values/budget.js';

const bits = new DataView(new ArrayBuffer(8));

/** Two to a power from -1022 to 1023. */
function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** A fraction from 0.5 up to 1, and the power of two that makes it `x`. */
export function frexp(x: number): [number, number] {
  if (x === 0 || !Number.isFinite(x)) return [x, 0];
  const shift = Math.abs(x) < 1e-300 ? 64 : 0;
  bits.setFloat64(0, x * 2 ** shift);
  const high = bits.getUint16(0);
  bits.setUint16(0, (high & 0x800f) | 0x3fe0);
  return [bits.getFloat64(0), ((high >> 4) & 0x7ff) - 1022 - shift];
}

export function ldexp(x: number, power: number): number {
  const [fraction, exponent] = frexp(x);
  const total = Math.max(-2000, Math.min(2000, exponent + (Number.isNaN(power) ? -Infinity : Math.trunc(power))));
  // The first product is exact, so the result is rounded once.
  return fraction * powerOfTwo(total >> 1) * powerOfTwo(total - (total >> 1));
}

export function nextAfter(x: number, toward: number): number {
  if (Number.isNaN(x) || Number.isNaN(toward)) return NaN;
  if (x === toward) return toward;
  if (x === 0) return Math.sign(toward) * Number.MIN_VALUE;
  bits.setFloat64(0, x);
  bits.setBigUint64(0, bits.getBigUint64(0) + (x < toward === x > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}

/** IEEE 754's remainder, for which the quotient is rounded to the nearest integer, or to the even one. */
export function remainder(x: number, y: number): number {
  const size = Math.abs(y);
  const rest = x % size;
  const excess = Math.abs(rest) - (size - Math.abs(rest));
  const isOdd = Math.abs(x % (2 * size)) >= size;
  return excess > 0 || (excess === 0 && isOdd) ? rest - Math.sign(rest) * size : rest;
}

/** `x * y + z`, with what rounding drops from the product and from the sum added back. */
export function fma(x: number, y: number, z: number): number {
  const product = x * y;
  const sum = product + z;
  const part = sum - product;
  const error = product - (sum - part) + (z - part) + productError(x, y);
  return Number.isFinite(error) && error !== 0 ? sum + error : sum;
}

/** From here on, Stirling's series is exact to the last digit. */
const STIRLING_FROM = 12;
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

/** 5.11.1 */
const stirlingTail = (x: number): number => STIRLING.reduceRight((sum, term) => term + sum / (x * x), 0) / x;

/** sin(πx), without the error of a large product. */
function sinPi(x: number): number {
  const nearest = Math.round(x);
  return Math.sin(Math.PI * (x - nearest)) * (nearest % 2 === 0 ? 1 : -1);
}

export function tgamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x < 0) return Number.isInteger(x) ? NaN : Math.PI / (sinPi(x) * tgamma(1 - x));
  if (!(x < 172)) return x * Infinity;
  if (Number.isInteger(x)) {
    let factorial = 1n;
    for (let i = 2n; i < x; i++) factorial *= i;
    return Number(factorial);
  }
  if (x < STIRLING_FROM) return tgamma(x + 1) / x;
  const half = x ** (x / 2 - 0.25);
  return Math.sqrt(2 * Math.PI) * half * Math.exp(-x) * half * Math.exp(stirlingTail(x));
}

export function lgamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (Math.abs(x) < 1e-20) return -Math.log(Math.abs(x));
  if (Math.abs(x) < 170) return Math.log(Math.abs(tgamma(x)));
  if (x < 0) return Math.log(Math.PI / Math.abs(sinPi(x))) - lgamma(1 - x);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + stirlingTail(x);
}

export function lgammaWithSign(x: number): [number, number] {
  const isNegative = Object.is(x, -0) || (x < 0 && !Number.isInteger(x) && sinPi(x) < 0);
  return [lgamma(x), isNegative ? -1 : 1];
}

/** e^(-x²)/√π, with the square's rounding error made good. */
const gaussian = (x: number): number => (Math.exp(-x * x) * (1 - productError(x, x))) / Math.sqrt(Math.PI);

/** 7.6.1 */
export function erf(x: number): number {
  if (Math.abs(x) >= 1) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 0;
  for (let n = 24; n > 0; n--) sum = ((-x * x) / n) * (1 / (2 * n + 1) + sum);
  return (2 / Math.sqrt(Math.PI)) * (x + x * sum);
}

/** 7.9.1 */
export function erfc(x: number): number {
  if (!(x >= 1)) return 1 - erf(x);
  if (x > 28) return 0;
  let fraction = x;
  for (let n = 400; n > 0; n--) fraction = x + n / 2 / fraction;
  return gaussian(x) / fraction;
}

/** From here on, Hankel's expansion is exact to the last digit for the orders 0 and 1. */
const HANKEL_FROM = 25;

/** J and Y of order 0 or 1, by 10.17.3 and 10.17.4. */
function hankel(order: number, x: number): [number, number] {
  const sums = [0, 0];
  for (let k = 0, term = 1; k < 30; term *= (4 * order - (2 * ++k - 1) ** 2) / (8 * k * x))
    sums[k % 2] += k & 2 ? -term : term;
  const [plus, minus] = [Math.sin(x) + Math.cos(x), Math.sin(x) - Math.cos(x)];
  const [cos, sin] = order === 0 ? [plus, minus] : [minus, -plus];
  const scale = Math.sqrt(Math.PI * x);
  return [(sums[0] * cos - sums[1] * sin) / scale, (sums[0] * sin + sums[1] * cos) / scale];
}

/** J of every order from 0 until they are negligible, by Miller's backward recurrence (3.6(iii)). */
function besselTable(order: number, x: number): number[] {
  const top = 2 * Math.ceil(0.75 * Math.max(order, x)) + 40;
  spend(top);
  // As ratios, each to the order before, they cannot overflow.
  const table = new Array<number>(top + 2).fill(0);
  for (let k = top; k > 0; k--) table[k] = x / (2 * k - x * table[k + 1]);
  table[0] = 1;
  for (let k = 1; k <= top; k++) table[k] *= table[k - 1];
  const norm = table.reduceRight((sum, value, k) => sum + (k % 2 ? 0 : k ? 2 * value : value), 0);
  return table.map((value) => value / norm);
}

/** From orders 0 and 1 upward, by 10.6.1. */
function recur(order: number, x: number, zeroth: number, first: number): number {
  let [previous, current] = [zeroth, first];
  spend(order);
  for (let k = 1; k < order && Number.isFinite(current); k++)
    [previous, current] = [current, (2 * k * current) / x - previous];
  return order === 0 ? zeroth : current;
}

export function besselJ(n: number, x: number): number {
  const order = Math.abs(n | 0);
  const size = Math.abs(x);
  const sign = order % 2 === 1 && n < 0 !== x < 0 ? -1 : 1;
  if (!Number.isFinite(x)) return sign / size;
  if (order > 2 * size + 1000) return 0;
  if (size < HANKEL_FROM || order > size) return sign * besselTable(order, size)[order];
  return sign * recur(order, size, hankel(0, size)[0], hankel(1, size)[0]);
}

const EULER_GAMMA = 0.5772156649015329;

export function besselY(n: number, x: number): number {
  const order = Math.abs(n | 0);
  const sign = order % 2 === 1 && n < 0 ? -1 : 1;
  if (!(x > 0 && x < Infinity)) return x === 0 ? sign * -Infinity : x > 0 ? 0 : NaN;
  if (x >= HANKEL_FROM) return sign * recur(order, x, hankel(0, x)[1], hankel(1, x)[1]);
  // Neumann's expansion (10.23.17), and its derivative.
  const j = besselTable(1, x);
  const log = Math.log(x / 2) + EULER_GAMMA;
  let [zeroth, first] = [log * j[0], log * j[1] - j[0] / x];
  for (let k = 1; 2 * k + 1 < j.length; k++) {
    const weight = (k % 2 ? -1 : 1) / k;
    zeroth -= 2 * weight * j[2 * k];
    first += weight * (j[2 * k - 1] - j[2 * k + 1]);
  }
  return sign * recur(order, x, (2 / Math.PI) * zeroth, (2 / Math.PI) * first);
}
