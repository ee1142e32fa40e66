import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { float, JSONDecodeError, loads, RawNumber } from '../../src/index.js';
import { literalEval, repr } from '../../src/python/index.js';
import { scaled } from '../support/counts.js';
import { corpusFiles, describeWithData } from '../support/data.js';
import { SEED, sample } from '../support/documents.js';
import { thrown } from '../support/engines.js';
import { python } from '../support/python.js';

/** `show` is `repr` as it must be after a trip through JavaScript: sets keep their order, and tuples only in keys. */
const SHOW = `
import warnings
warnings.simplefilter('ignore')
def show(node, key=False):
    ast.literal_eval(node)
    unique = lambda nodes: {ast.literal_eval(n): 0 for n in nodes}
    if isinstance(node, ast.Set):
        return '{' + ', '.join(map(repr, unique(node.elts))) + '}'
    if isinstance(node, ast.Dict):
        members = {ast.literal_eval(k): show(v) for k, v in zip(node.keys, node.values)}
        return '{' + ', '.join(f'{k!r}: {v}' for k, v in members.items()) + '}'
    if isinstance(node, (ast.List, ast.Tuple)):
        return '[' + ', '.join(map(show, node.elts)) + ']'
    return repr(ast.literal_eval(node))
def read(text):
    try:
        tree = ast.parse(text.lstrip(' \\t'), mode='eval').body
        if any(isinstance(n, ast.Constant) and (n.value is ... or isinstance(n.value, complex)) for n in ast.walk(tree)):
            return None
        return show(tree)
    except (SyntaxError, ValueError, TypeError):
        return None
`;

function read(text) {
  try {
    return repr(literalEval(text, { exact: true }));
  } catch (error) {
    if (error instanceof JSONDecodeError) return null;
    throw error;
  }
}

const RANDOM_VALUES = `${SHOW}
import random, struct, unicodedata
def char():
    while True:
        c = chr(random.randrange(random.choice([0x80, 0x80, 0x100, 0x3000, 0x10000, 0x20000])))
        # Assigned in Unicode 3.2, so in every table; or a surrogate, which is kept apart from its other half.
        if unicodedata.ucd_3_2_0.category(c) != 'Cn':
            return c + ' ' if 0xd800 <= ord(c) < 0xe000 else c
def scalar():
    return random.choice([
        lambda: random.choice([None, True, False, 0, 1, 1.0, -0.0, 1e16, 1e-5, "'", '"\\'']),
        lambda: random.randrange(-10 ** random.randrange(1, 30), 10 ** random.randrange(1, 30)),
        lambda: struct.unpack('>d', bytes([random.randrange(127)]) + random.randbytes(7))[0],
        lambda: round(random.uniform(-1000, 1000), random.randrange(8)),
        lambda: ''.join(char() for _ in range(random.randrange(12))),
        lambda: random.randbytes(random.randrange(8)),
    ])()
def several(make): return [make() for _ in range(random.randrange(5))]
def key(): return tuple(several(scalar)) if random.random() < 0.15 else scalar()
def value(depth):
    child = lambda: value(depth - 1)
    kinds = [lambda: several(child), lambda: tuple(several(child)), lambda: set(several(key)), lambda: {k: child() for k in several(key)}]
    return random.choice(kinds)() if depth and random.random() < 0.7 else scalar()
def run(seed):
    random.seed(seed)
    text = repr(value(3))
    return [text, read(text)]
`;

test('random values are read and written as CPython does', () => {
  const cases = python(
    RANDOM_VALUES,
    Array.from({ length: scaled(10_000) }, (_, i) => SEED + i),
  );
  for (const [text, expected] of cases) expect(repr(literalEval(text, { exact: true })), text).toBe(expected);
});

test('spellings, valid or not, are read or refused as CPython does', () => {
  const join = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
  const many = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });
  const escapes = [
    '\\\\',
    "\\'",
    '\\"',
    '\\n',
    '\\a',
    '\\v',
    '\\0',
    '\\777',
    '\\8',
    '\\q',
    '\\x41',
    '\\x4',
    '\\u00e9',
    '\\U0001F600',
    '\\U00110000',
    '\\\n',
    '\\\r\n',
  ];
  const string = fc
    .tuple(
      fc.constantFrom('', '', '', 'r', 'b', 'U', 'Rb', 'bR', 'f', 'ur'),
      fc.constantFrom("'", '"', "'''", '"""'),
      many([...'aaa  #é\'"\n\r', ...escapes], 4),
    )
    .map(([prefix, quotes, body]) => prefix + quotes + body + quotes);
  const number = join(
    fc.constantFrom('', '', '-', '+ ', '--'),
    fc.constantFrom('0', '1', '.5', '0x', '0O', '0b', '9007199254740993'),
    many('0011179_.eE-fj', 4),
  );
  const space = fc.constantFrom('', '', '', '', '', ' ', ' ', '\t', '\f', '\n', '\r\n', ' # note\n', '\\\n');
  const { literal } = fc.letrec((tie) => {
    const list = (open, item, close) =>
      join(
        fc.constant(open),
        fc.array(item, { maxLength: 3 }).map((all) => all.join(',')),
        fc.constantFrom('', '', ','),
        fc.constant(close),
      );
    const word = fc.constantFrom(
      'True',
      'False',
      'None',
      '1',
      '1.0',
      '0',
      '-(1)',
      '-(-1)',
      'set()',
      'set( )',
      '...',
      'x',
      '()',
    );
    const scalar = fc.oneof(word, word, number, string, join(string, space, string));
    const any = tie('literal');
    const containers = [
      list('[', any, ']'),
      list('(', any, ')'),
      list('{', any, '}'),
      list('{', join(any, fc.constant(':'), any), '}'),
      list('', any, ''),
    ];
    return { literal: join(space, fc.oneof({ maxDepth: 3 }, { arbitrary: scalar, weight: 6 }, ...containers), space) };
  });
  const texts = sample(literal, 30_000);
  const expected = python(`${SHOW}\nrun = read`, texts);
  expect(expected.filter((result) => result !== null).length).toBeGreaterThan(scaled(5000));
  expect(texts.filter((text, i) => read(text) !== expected[i]).slice(0, 10)).toEqual([]);
});

describeWithData('the corpus', () => {
  test.each(corpusFiles())('%s', (name, path) => {
    const content = readFileSync(path, 'utf8');
    const text = name.endsWith('.ndjson') ? `[${content.trim().replaceAll('\n', ',')}]` : content;
    const [expected] = python('run = lambda text: repr(json.loads(text))', [text]);
    // A diff of megabytes would take minutes.
    expect(repr(loads(text, { exact: true })) === expected, 'repr writes what CPython does').toBe(true);
    expect(read(expected) === expected, 'literalEval reads it back').toBe(true);
  });
});

test('values', () => {
  expect(
    literalEval("{'a': (1, 2.0), '__proto__': {1: b'x'}, 's': {None}, 'n': [nan, -inf, -0, 0xffffffffffffffff]}"),
  ).toStrictEqual({
    a: [1, 2],
    ['__proto__']: new Map([[1, Uint8Array.of(120)]]),
    s: new Set([null]),
    n: [NaN, -Infinity, 0, 2n ** 64n - 1n],
  });
  expect(literalEval("{'a': 2.0}", { exact: true })).toStrictEqual(new Map([['a', float(2)]]));
});

test.each([
  ['[1,\n 2j]', 'unsupported', 2, 2, /complex/],
  ['[1+2j]', 'unsupported', 1, 2, /complex/],
  ['[...]', 'unsupported', 1, 2, /Ellipsis/],
  ["'a\\N{DASH}'", 'unsupported', 1, 3, /\\N/],
  ['{nan: 1, nan: 2}', 'unsupported', 1, 10, /nan twice/],
  ["['😀', __import__('os')]", 'syntax', 1, 7, /__import__ is not a literal/],
  ['{[1]: 2}', 'syntax', 1, 2, /list as a dict key/],
  ["{'a': [1, 2", 'truncated', 1, 12, /delimiter/],
  ['', 'truncated', 1, 1, /Expecting value/],
  ['('.repeat(1001), 'max-depth', 1, 1001, /maxDepth/],
  ['1'.repeat(4301), 'max-int-digits', 1, 1, /maxIntDigits/],
])('error %#', (text, code, lineno, colno, message) => {
  expect(thrown(() => literalEval(text))).toMatchObject({
    name: 'JSONDecodeError',
    code,
    lineno,
    colno,
    msg: expect.stringMatching(message),
  });
});

test('limits have options, and depth never overflows the stack', () => {
  const deep = '['.repeat(100_000) + ']'.repeat(100_000);
  const value = literalEval(deep, { maxDepth: Infinity });
  expect(repr(value, { maxDepth: Infinity }) === deep, 'the same text').toBe(true);
  expect(thrown(() => repr(value)).code).toBe('max-depth');
  expect(thrown(() => literalEval('[1]', { maxBytes: 2 })).code).toBe('max-bytes');
  expect(thrown(() => literalEval("{'a': [0, x]}")).path).toEqual(['a', 1]);
});

test('repr marks cycles as Python does, and refuses what has no literal', () => {
  const value = { list: [], gone: undefined, n: [NaN, -Infinity, new RawNumber('1.10')], bytes: Buffer.from("'\n") };
  value.list.push(value.list, value);
  expect(repr(value)).toBe(`{'list': [[...], {...}], 'n': [nan, -inf, 1.10], 'bytes': b"'\\n"}`);
  expect(thrown(() => repr({ a: [new Date()] }))).toMatchObject({ name: 'JSONEncodeError', path: ['a', 0] });
  expect(thrown(() => repr(new Set([{}]))).code).toBe('invalid-key');
});
