import { expect, test } from 'vitest';
import { dumps, loads } from '../../../src/index.js';
import { thrown } from '../../support/engines.js';
import { python } from '../../support/python.js';

const encode = (cases) =>
  python('run = lambda case: case[0].encode(case[1]).hex()', cases).map((hex) => Buffer.from(hex, 'hex'));
const UNICODE = ['utf-8', 'utf-8-sig', 'utf-16', 'utf-16-le', 'utf-16-be', 'utf-32', 'utf-32-le', 'utf-32-be'];

test.each(UNICODE)('%s is detected', (encoding) => {
  const texts = ['1', '"é"', '{"€": ["😀", "\ufeff\ufffd"]}', `["${'é😀'.repeat(50_000)}"]`];
  expect(encode(texts.map((text) => [text, encoding])).map((bytes) => loads(bytes))).toEqual(
    texts.map((text) => JSON.parse(text)),
  );
});

test.each([
  ['cp1252', '€“œ”ÿ'],
  ['windows-1252', '€'],
  ['latin_1', '\x80\x9fé'],
  ['cp1251', 'Привет'],
  ['iso-8859-15', '€'],
  ['shift_jis', '日本語表'],
  ['cp932', '日本語'],
  ['gbk', '中文'],
  ['UTF-16-BE', '😀'],
])('encoding: %s', (encoding, text) => {
  expect(loads(encode([[`"${text}"`, encoding]])[0], { encoding })).toBe(text);
});

test('every byte of Windows-1252 reads as in CPython', () => {
  const bytes = Array.from({ length: 128 }, (_, i) => 128 + i);
  const ours = bytes.map((byte) => {
    try {
      return loads(Uint8Array.of(34, byte, 34), { encoding: 'cp1252' });
    } catch (error) {
      return error.code === 'encoding' ? '' : error;
    }
  });
  expect(ours).toEqual(python("run = lambda byte: bytes([byte]).decode('cp1252', 'ignore')", bytes));
});

test('a character that the runtime has no table for is refused, not misread', () => {
  try {
    expect(loads(encode([['"갂"', 'cp949']])[0], { encoding: 'cp949' })).toBe('갂');
  } catch (error) {
    expect(error.code).toBe('encoding');
  }
});

test('a byte-order mark wins over encoding, and any view of bytes will do', () => {
  const bytes = new TextEncoder().encode('\ufeff"é"');
  expect(loads(bytes, { encoding: 'cp1252' })).toBe('é');
  expect([loads(bytes.buffer), loads(new DataView(bytes.buffer, 3))]).toEqual(['é', 'é']);
  expect(() => loads(bytes, { encoding: 'klingon' })).toThrow(/encoding.*klingon/);
});

test('ill-formed bytes are reported at the offset that CPython gives', () => {
  const long = '61'.repeat(65_534);
  const cases = [
    ['utf-8', '22e922'],
    ['utf-8', '22c3a9e282'],
    ['utf-8', '22efbfbdc0af22'],
    ['utf-8', `22${long}e28241`],
    ['utf-16-le', '220000d82200'],
    ['utf-16-le', '220000dc2200'],
    ['utf-16-be', '002200'],
    ['utf-32-le', '2200000000001100'],
    ['utf-32-le', '2200000000d80000'],
    ['utf-32-be', '000000220000'],
    ['ascii', '2261e922'],
    ['cp1251', '22cf9822'],
    ['shift_jis', '2293fa8122'],
  ];
  const source = `
def run(case):
    try: bytes.fromhex(case[1]).decode(case[0])
    except UnicodeDecodeError as e: return e.start`;
  const offsets = cases.map(([encoding, hex]) => thrown(() => loads(Buffer.from(hex, 'hex'), { encoding })).message);
  expect(offsets.map((message) => Number(/at byte (\d+)/.exec(message)[1]))).toEqual(python(source, cases));
  expect(dumps(loads(Buffer.from('22efbfbd22', 'hex')))).toBe('"\\ufffd"');
});
