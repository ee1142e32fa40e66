import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sample } from '../support/documents.js';
import { withEachEngine } from '../support/engines.js';
import { format } from '../support/format.js';
import { python } from '../support/python.js';
import { expectSameText } from '../support/same-text.js';

const preserved = (text, sizes = [50_000]) => format(text, sizes, { separators: [',', ':'] }, { preserveDigits: true });

const digits = fc.stringMatching(/^0{0,4}(\d{1,4}|[1-9]\d{14,18})0{0,4}$/);
const exponent = fc.oneof(
  fc.integer({ min: -30, max: 30 }),
  fc.integer({ min: -345, max: -300 }),
  fc.integer({ min: 285, max: 312 }),
);
const spelled = fc
  .tuple(fc.constantFrom('', '-'), digits, fc.nat(26), fc.option(exponent, { freq: 3 }), fc.constantFrom('e', 'E'))
  .map(([sign, digits, point, exponent, e]) => {
    const whole = digits.slice(0, point).replace(/^0+/, '') || '0';
    const fraction = digits.slice(point) || (exponent === null ? '0' : '');
    return sign + whole + (fraction && `.${fraction}`) + (exponent === null ? '' : e + exponent);
  });
const subnormal = fc
  .double({ min: 0, max: 2 ** -1021, noNaN: true })
  .map((value) => value.toExponential().toUpperCase());

const RULE = `
import decimal, json, math, sys
def run(text):
    exact, value = decimal.Decimal(text), float(text)
    underflows = abs(value) < sys.float_info.min and decimal.Decimal(repr(value)) != exact
    is_long = len(exact.normalize(decimal.Context(prec=99)).as_tuple().digits) > 17
    return text if is_long or math.isinf(value) or underflows else json.dumps(value)`;

withEachEngine(() => {
  test.each([
    '0.12345678901234567890123',
    '123456789012345678.0',
    '-1.00000000000000001E+2',
    '1e400',
    '-1.7976931348623159e308',
    '1e-400',
    '-1.2345e-323',
    '1e99999999999',
  ])('%s keeps its spelling', (text) => expect(preserved(`[${text}]`)).toBe(`[${text}]\n`));

  test.each([
    ['0.10000000000000001', '0.1'],
    ['1.50000000000000000000000', '1.5'],
    ['0.00000000000000000000012', '1.2e-22'],
    ['100000000000000000000000.0', '1e+23'],
    ['1.7976931348623157E308', '1.7976931348623157e+308'],
    ['5.0E-324', '5e-324'],
    ['-0.0e-400', '-0.0'],
    ['0e400', '0.0'],
    ['-0', '0'],
  ])('%s is written as Python writes it', (text, written) => expect(preserved(text)).toBe(`${written}\n`));

  test('so it is with random floats, by the same rule in Python', () => {
    const texts = sample(fc.oneof({ arbitrary: spelled, weight: 5 }, { arbitrary: subnormal, weight: 1 }), 100_000);
    const written = python(RULE, texts);
    for (const size of [7, 50_000]) expect(preserved(`[${texts}]`, [size]).slice(1, -2).split(',')).toEqual(written);
  });

  test('so it is with a number that is longer than a window', () => {
    const zeros = '0'.repeat(300_000);
    const kept = [`1.${zeros}1`, `-1${zeros}.0`, `0.${zeros}1`];
    expectSameText(preserved(`[${kept},1.5${zeros},1${zeros}e-300000]`), `[${kept},1.5,1.0]\n`);
  });
});
