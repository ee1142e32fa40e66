// The cases that every runtime must pass. Each gives a string, so that results can leave a browser.
import * as json from 'pyjson';
import { Coder, coder } from 'pyjson/coder';
import * as compat from 'pyjson/compat';
import { edit } from 'pyjson/edit';
import { extract, loadPartial } from 'pyjson/partial';
import { literalEval, repr } from 'pyjson/python';
import { jsonSchema } from 'pyjson/schema';

const { dumps, loads } = json;
const again = (text, options) => dumps(loads(text, { exact: true }), options);
const bytes = (hex) => Uint8Array.from(hex.match(/../g), (pair) => Number.parseInt(pair, 16));
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const ROWS = Array.from({ length: 5000 }, (_, i) => ({
  id: 2n ** 60n + BigInt(i),
  name: `Zoë 😀 ${'and so on, '.repeat(i % 7)}`,
  x: i / 7,
}));
export const LARGE = dumps({ rows: ROWS }, { ensureAscii: false });

async function collect(iterable) {
  const values = [];
  for await (const value of iterable) values.push(value);
  return values;
}

const sameRows = async (source) => dumps(await collect(json.items(source, '$.rows[*]'))) === dumps(ROWS);

/** Rows of a name, the expected result, and a function of the URL that serves `LARGE`. */
export const EVERYWHERE = [
  [
    'numbers',
    '[1.0, 1e-05, 1e+16, -0.0, 0, 0.30000000000000004, NaN, 18446744073709551617]',
    () => again('[1.0,0.00001,1e16,-0.0,-0,0.30000000000000004,NaN,18446744073709551617]'),
  ],
  [
    'the native parse',
    '[0, 9007199254740993, 9007199254740992, {"__proto__": 1}]',
    () => dumps(loads('[-0,9007199254740993,9007199254740992,{"__proto__":1}]')),
  ],
  [
    'keys',
    '{\n "7": 1,\n "\\uff5a": 3,\n "\\ud83c\\udf55": 2\n}',
    () => again('{"ｚ":0,"🍕":2,"7":1,"ｚ":3}', { sortKeys: true, indent: 1 }),
  ],
  [
    'a lone surrogate',
    `"${'é-'.repeat(20)}\\ud800-\ufeff"`,
    () => dumps(`${'é-'.repeat(20)}\ud800-\ufeff`, { ensureAscii: false }),
  ],
  [
    'compat',
    '["-0",{"id":18446744073709551617},"1.10",2,"1970-01-01T00:00:00.000Z",null]',
    () => {
      const spelled = (_key, value, { source }) => (typeof value === 'number' ? source : value);
      const read = compat.parse('[-0, {"id": 18446744073709551617}, 1.10]', spelled);
      return compat.stringify([...read, Object(2), new Date(0), Number.NaN]);
    },
  ],
  ['raw JSON, where there is any', '[1.10]', () => dumps([JSON.rawJSON?.('1.10') ?? new json.RawNumber('1.10')])],
  [
    'a coder refuses raw JSON, which would come back as an object',
    `Object of type ${JSON.rawJSON ? 'JSON.rawJSON' : 'WeakSet'} is not JSON serializable: register a codec for it at $.a`,
    () => coder.dumps({ a: JSON.rawJSON?.('1.10') ?? new WeakSet() }),
  ],
  [
    'a key with an escape, after one that is a backslash',
    '{"h": 1, "\\\\": 2},{"h": 1, "\\n": 2}',
    () => ['{"h":1,"\\\\":2}', '{"h":1,"\\n":2}'].flatMap((text) => dumps(compat.parse(dumps(loads(text))))),
  ],
  [
    'a reviver that uses this',
    '2',
    () =>
      compat.parse('{"a": 1, "b": 2}', function (key, value) {
        return key === 'a' ? this.b : value;
      }).a,
  ],
  [
    'the name of an error',
    'JSONDecodeError,true',
    () => json.load(['[']).catch((error) => [error.name, error instanceof json.JSONDecodeError]),
  ],
  [
    'UTF-8, cut anywhere',
    'é😀,日',
    () =>
      collect(
        json.items(
          Array.from(bytes('5b22c3a9f09f9880222c22e697a5225d'), (byte) => Uint8Array.of(byte)),
          '$[*]',
        ),
      ),
  ],
  [
    'a key named undefined',
    '{"undefined": 1}',
    async () => {
      let text = '';
      await json.dump({ undefined: 1 }, { write: (chunk) => (text += chunk) });
      return text;
    },
  ],
  [
    'an async generator',
    '1,2',
    () =>
      collect(
        json.loadLines(
          (async function* () {
            yield '1\n2';
          })(),
        ),
      ),
  ],
  ['a large document', 'true', async () => dumps(await json.load([LARGE])) === dumps({ rows: ROWS })],
  ['a filter', '2', () => collect(json.items(['[{"a": "é", "n": 2}, {"a": "1"}]'], '$[?match(@.a, "[a-zé]+")].n'))],
  [
    "a model's reply",
    '[[1], ["a"], ["ab"]]',
    async () => dumps([extract('<think>[2]</think> [1]'), ...(await collect(loadPartial(['["a', 'b"]'])))]),
  ],
  ['an edit', '[1.10, /* a */ 3.0,]', () => edit('[1.10, /* a */ 2.0,]', (v) => v[1]++)],
  ['a message', "Expecting ',' delimiter: line 1 column 6 (char 5)", () => loads('["😀" x]')],
  ['an unknown type', 'Object of type Set is not JSON serializable at $.a', () => dumps({ a: new Set() })],
  [
    'the limit on depth',
    'Nesting is deeper than maxDepth (1000): line 1 column 1001 (char 1000)',
    () => loads(nested(1001)),
  ],
  [
    'no limit on depth',
    '200000',
    () => dumps(loads(nested(1e5), { maxDepth: Infinity }), { maxDepth: Infinity }).length,
  ],
  [
    'ill-formed bytes',
    'Invalid utf-8 at byte 2; set the encoding option if the input is in another one: line 1 column 3 (char 2)',
    () => loads(bytes('2261e28222')),
  ],
  [
    'the coder',
    'true,5,1,Invalid Date,why,2.5',
    () => {
      const value = new Map([
        [5n, [Uint8Array.of(1), new Date(NaN), new RangeError('no', { cause: 'why' }), Float64Array.of(2.5)]],
      ]);
      const back = coder.loads(coder.dumps(value.set('self', value)));
      const [binary, date, error, floats] = back.get(5n);
      return [
        back.get('self') === back && error instanceof RangeError,
        [...back.keys()][0],
        binary,
        date,
        error.cause,
        floats,
      ];
    },
  ],
  [
    'Temporal, where there is any',
    'true',
    () => !globalThis.Temporal || coder.loads(coder.dumps(Temporal.PlainDate.from('2026-01-31'))).equals('2026-01-31'),
  ],
  [
    'built-in classes, which some runtimes replace by proxies',
    'RegExp,ArrayBuffer,TypeError,SyntaxError,Error',
    () =>
      coder
        .loads(coder.dumps([/a/, new ArrayBuffer(1), new TypeError('a'), new SyntaxError('a'), new Error('a')]))
        .map((value) => value.constructor.name),
  ],
  [
    'a class with a private field is refused',
    'true',
    () => {
      class Account {
        #balance = 1;
        balance() {
          return this.#balance;
        }
      }
      try {
        return new Coder().registerClass(Account).dumps(new Account());
      } catch (error) {
        return error.message.includes('has private fields');
      }
    },
  ],
  [
    'a class',
    'true',
    () => {
      class Failure extends Error {}
      const own = new Coder().registerClass(Failure);
      return own.loads(own.dumps(new Failure('x'))) instanceof Failure;
    },
  ],
  [
    'Python literals',
    "{'a': [1, None], 2: {b'\\x00'}, 'é': '\\xa0'}",
    () => repr(literalEval("{'a': (1, None), 0b10: {b'\\0'}, 'é': '\\u00a0'}")),
  ],
];

/** These need `fetch`, web streams, `crypto` and a full `TextDecoder`, which React Native lacks. */
const WEB = [
  [
    'a live reference',
    'true',
    () => {
      const own = new Coder({ liveReferences: true });
      return own.loads(own.dumps(collect)) === collect;
    },
  ],
  [
    'UTF-16 and UTF-32',
    'é,é,é',
    () => ['fffe2200e9002200', '002200e90022', '22000000e900000022000000'].map((hex) => loads(bytes(hex))),
  ],
  [
    'code pages',
    '€,П,日',
    () =>
      [
        ['228022', 'cp1252'],
        ['22cf22', 'cp1251'],
        ['2293fa22', 'shift_jis'],
      ].map(([hex, encoding]) => loads(bytes(hex), { encoding })),
  ],
  ['a fetch, streamed', 'true', async (url) => sameRows(await fetch(url))],
  ['a Blob', 'true', () => sameRows(new Blob([LARGE]))],
  [
    'a stream that is cut off',
    'Expecting value: line 1 column 4 (char 3)',
    () => collect(json.items(new Response('[1,'), '$[*]')),
  ],
  ['JSON Lines', '1,2', () => collect(json.loadLines(new Blob(['\ufeff1\r\n\r\n2'])))],
  [
    'a web stream, there and back',
    'true',
    async () => {
      const { readable, writable } = new TransformStream();
      const written = json.dump({ rows: ROWS.values() }, writable).then(() => writable.close());
      return (await Promise.all([sameRows(readable), written]))[0];
    },
  ],
  ['an abort', 'enough', () => json.load(new ReadableStream(), { signal: AbortSignal.abort(new Error('enough')) })],
];

/** Not in the table, because a browser runs it after its check that nothing has tried eval. */
export const SCHEMA_ROW = [
  'JSON Schema',
  '$[1][0]: must be <= 1 (line 1 column 8)',
  () => {
    const schema = jsonSchema({ items: { $ref: '#' }, maximum: 1 });
    return [loads('[[1]]', { schema }), loads('[[1], [2]]', { schema })];
  },
];

/** Returns each row's result beside the expected one. */
export async function runRows(rows, url) {
  const results = [];
  for (const [name, expected, action] of rows) {
    try {
      results.push({ name, expected, actual: String(await action(url)) });
    } catch (error) {
      results.push({ name, expected, actual: error.message });
    }
  }
  return results;
}

export const runTable = (url, extra) => runRows([...EVERYWHERE, ...WEB, ...extra], url);
