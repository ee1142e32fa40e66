// A program that uses the whole API, with neither Node's types nor any other package. It is compiled, not run.
import * as json from 'pyjson';
import { type Codec, Coder, coder } from 'pyjson/coder';
import { canonicalize, parse, stringify } from 'pyjson/compat';
import { edit, editFile, renameKey } from 'pyjson/edit';
import { JqError, type JqErrorCode, type JqOptions, type JqProgram, jq } from 'pyjson/jq';
import { extract, extractAll, loadsPartial } from 'pyjson/partial';
import { applyPatch, diff, equal, mergePatch, type Operation, PatchError } from 'pyjson/patch';
import { literalEval, type PythonValue, repr } from 'pyjson/python';
import { jsonSchema } from 'pyjson/schema';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;
declare const flag: boolean;
declare const unknownOptions: json.DecodeOptions;

export async function use(): Promise<void> {
  is<json.JSONValue>()(json.loads(''));
  is<json.JSONValue>()(
    json.loads(new Uint8Array(), { strict: false, allowNan: false, duplicateKeys: 'error', encoding: 'cp1252' }),
  );
  is<json.JSONValue>()(json.loads('', { exact: false, maxDepth: 1, maxIntDigits: 1, maxBytes: 1 }));
  is<json.ExactJSONValue>()(json.loads('', { exact: true }));
  is<json.JSONValue | json.ExactJSONValue>()(json.loads('', { exact: flag }));
  is<unknown>()(json.loads('', unknownOptions));
  is<unknown>()(json.loads('', { cls: json.JSONDecoder, mine: 1 }));
  is<{ id: bigint }>()(json.loads('', { schema: jsonSchema<{ id: bigint }>({}, { schemas: [] }) }));
  is<string | boolean | null | number | bigint | Date | Set<unknown>>()(
    json.loads('', { objectHook: (object) => new Date(Number(object.at)), arrayHook: (array) => new Set(array) }),
  );
  is<string | boolean | null | json.RawNumber | number>()(
    json.loads('', {
      parseFloat: (text) => new json.RawNumber(text),
      parseInt: (text) => text.trim(),
      parseConstant: () => null,
      objectPairsHook: (pairs) => pairs.length,
      arrayHook: () => true,
    }),
  );
  json.loads('', { exact: true, objectHook: (object) => object.get('a') });
  const raw = json.loads('', { parseFloat: (text) => new json.RawNumber(text) });
  if (Array.isArray(raw) && raw[0] instanceof json.RawNumber) is<string>()(raw[0].text);
  // @ts-expect-error: the hook changes the type
  raw satisfies json.JSONValue;
  // @ts-expect-error: an unknown option
  json.loads('', { exact: true, object_hook: String });

  is<string>()(
    json.dumps(1, { skipKeys: true, ensureAscii: false, checkCircular: false, allowNan: 'null', indent: '\t' }),
  );
  is<string>()(
    json.dumps(1, { separators: [',', ':'], default: (value) => String(value), sortKeys: true, maxDepth: 1 }),
  );
  json.dumps(1, { cls: json.JSONEncoder, mine: 1 });
  // @ts-expect-error: an unknown option
  json.dumps(1, { indent: 2, sort_keys: true });

  is<[value: unknown, end: number]>()(new json.JSONDecoder({ exact: true }).rawDecode('', 0));
  is<unknown>()(new json.JSONDecoder().decode(''));
  is<string[]>()([...new json.JSONEncoder({ indent: 2 }).iterencode(1), new json.JSONEncoder().encode(1)]);
  is<json.JSONValue>()(json.toPlain(json.loads('', { exact: true })));
  is<unknown>()(json.toPlain(new Date()));
  is<string | undefined>()(new json.JSONValidationError([]).hint);
  is<number>()(json.float(1).value + new json.Float(1).valueOf());

  const transfer = { signal: AbortSignal.abort(), onProgress: (bytes: number, total?: number) => bytes + (total ?? 0) };
  for (const source of [
    '',
    new URL(''),
    new Blob(),
    new Response(),
    new ReadableStream<Uint8Array>(),
    [''],
    { read: () => '' },
  ]) {
    is<json.JSONValue>()(await json.load(source, transfer));
  }
  for (const target of ['', new URL(''), new WritableStream<Uint8Array>(), { write: (chunk: string) => chunk }]) {
    await json.dump(1, target, { indent: 1, ...transfer });
    await json.dumpLines([1], target, { append: true });
  }
  is<json.ExactJSONValue>()(json.loadSync('', { exact: true }));
  json.dumpSync(1, '');
  for await (const value of json.items('', '$')) is<json.JSONValue>()(value);
  for await (const item of json.items('', ['$'], { exact: true })) is<json.Item<json.ExactJSONValue>>()(item);
  for await (const value of json.loadLines('', { onError: (error, lineno) => error.message + lineno }))
    is<json.JSONValue>()(value);

  const error = new json.JSONDecodeError('', '', 0);
  is<string[]>()([error.msg, error.doc, error.hint ?? '']);
  is<number[]>()([error.pos, error.lineno, error.colno]);
  is<json.Path>()(error.path);
  is<json.DecodeErrorCode>()(error.toJSON().code);
  is<json.DecodeErrorCode>()(error.code);
  is<json.EncodeErrorCode>()(new json.JSONEncodeError('').code);
  is<readonly json.ValidationIssue[]>()(new json.JSONValidationError([]).issues);

  new Response(json.dumpStream({ users: json.asObject(new Map([['a', 1]])) }, { indent: 2, end: '\n' }));
  // @ts-expect-error: each line has its own end
  await json.dumpLines([], '', { end: '\n' });

  is<PythonValue>()(literalEval(repr(1, { maxDepth: 1 }), { exact: true }));

  const own = new Coder<{ base: number }>({ context: { base: 1 }, liveReferences: true, indent: 2, maxBytes: 1 });
  const codec: Codec<Date, number, { base: number }> = {
    tag: 'T',
    flat: false,
    create: () => new Date(),
    fill: (date, time) => date.setTime(time),
  };
  own.register(codec).register({
    tag: 'U',
    test: (value) => value instanceof URL,
    encode: (url, { base }) => url.href.length + base,
    decode: (length) => new URL(length.toFixed()),
  });
  // @ts-expect-error: the context has a type
  own.dumps(1, { context: 1 });
  is<string[]>()(own.registerClass(class Mine {}, { tag: 'Mine' }).tags);
  is<boolean>()(own.unregister('T'));
  is<unknown>()(coder.loads(coder.dumps(1, { sortKeys: true })));
  is<number>()(await coder.load('', { schema: jsonSchema<number>(true) }));
  is<Date>()(coder.loadSync<Date>(''));
  is<Date>()(coder.deserialize<Date>(coder.serialize(new Date())));
  is<number>()(json.loads('', { schema: jsonSchema<number>(true, { formats: false }) }));
  for await (const value of json.items('', '$.rows[*]', { required: true })) is<json.JSONValue>()(value);
  for await (const value of coder.loadLines('')) await coder.dumpLines([value], '');
  coder.dumpSync(await coder.dump(1, ''), '');
}

export async function otherForms(): Promise<void> {
  is<json.JSONValue>()(json.loads('', { jsonc: true }));
  for await (const value of json.loadAll('', { exact: true, jsonc: true, onError() {} }))
    is<json.ExactJSONValue>()(value);
}

export async function editing(): Promise<void> {
  is<string>()(edit('', (value) => is<Record<string, unknown>>()(value)));
  is<string>()(edit<number[]>('', (list) => list.push(1), { default: String, maxDepth: 1 }));
  is<string>()(edit<{ n: number }>('', (value) => renameKey(value, 'n', 'm'), { width: 80 }));
  is<boolean>()(await editFile<{ n: number }>('', async (value) => value.n++, { encoding: 'cp1252' }));
  is<boolean>()(await editFile('', { whole: [1n] }, { schema: jsonSchema(true) }));
  // @ts-expect-error: the value has a type
  edit<{ n: number }>('', (value) => value.m);
  is<boolean>()(await editFile('', {}, { create: true, parseFloat: Number }));
}

export function patching(error: unknown): void {
  is<boolean>()(equal(1n, new Map()));
  is<Operation[]>()(diff([], [], { key: 'id', ignore: ['$..at'] }));
  is<{ n: number }>()(applyPatch({ n: 1 }, [{ op: 'move', from: '/n', path: '/n' }]));
  is<string>()(edit('', applyPatch(json.loads(''), json.loads('', { exact: true }))));
  is<{ n: number }>()(mergePatch({ n: 1 }, { m: null }));
  if (error instanceof PatchError) is<number | undefined>()(error.index);
}

interface User {
  id: bigint;
  name?: string;
}

export async function resultTypes(): Promise<void> {
  is<User>()(json.loads<User>(''));
  is<User[]>()(json.loads<User[]>('', { maxDepth: 1, exact: flag }));
  is<User | null>()(json.loads<User | null>('', { objectHook: (object) => object.id }));
  is<Map<string, User>>()(json.loads<Map<string, User>>('', { exact: true, objectHook: (map) => map.get('id') }));
  is<User>()(json.loads<User>('', { schema: jsonSchema<User>({}) }));
  is<User>()(await json.load<User>('', { signal: AbortSignal.abort() }));
  is<User>()(json.loadSync<User>(''));
  for await (const user of json.items<User>('', '$[*]')) is<User>()(user);
  for await (const item of json.items<User>('', ['$[*]'])) is<json.Item<User>>()(item);
  for await (const user of json.loadLines<User>('', { onError: (error) => error.message })) is<User>()(user);
  for await (const user of json.loadAll<User>('')) is<User>()(user);
  is<User>()(literalEval<User>('', { maxDepth: 1 }));
  is<PythonValue>()(await Promise.resolve('').then(literalEval));
  function read<Result>(text: string, options?: json.DecodeOptions): Result {
    return json.loads<Result>(text, options);
  }
  is<User>()(read<User>(''));
  // @ts-expect-error: an unknown option
  json.loads<User>('', { object_hook: String });

  // A boolean as the first type argument is `exact`.
  is<json.JSONValue>()(json.loads<false>(''));
  is<json.ExactJSONValue>()(json.loads<true, { exact: true }>('', { exact: true }));
  is<json.JSONValue>()(await Promise.resolve('').then(json.loads));
  is<json.JSONValue>()(await Promise.resolve('').then(json.load));
  is<json.JSONValue>()(null as ReturnType<typeof json.loadSync>);
  // @ts-expect-error: the result is not taken from where it goes
  const user: User = json.loads('');
  const misspelled = { exact: true, object_hook: String };
  // @ts-expect-error: an unknown option
  json.loads('', misspelled);

  const reviver = (_key: string, value: unknown) => value;
  // @ts-expect-error: a reviver belongs to pyjson/compat
  json.loads('', reviver);
  // @ts-expect-error: the same
  json.loads<User>('', reviver);
  // @ts-expect-error: the same
  await json.load('', reviver);
  // @ts-expect-error: the same
  coder.loads('', reviver);
  // @ts-expect-error: and so does a replacer
  json.dumps(user, reviver);
  // @ts-expect-error: the same
  json.dumps(user, ['id']);
  // @ts-expect-error: the same
  coder.dumps(user, reviver);
}

interface Account {
  id: bigint;
}
export const account: Account = parse('{}', (_key, value, { source }) => source ?? value);
export const accountId: bigint = parse<Account>('{}', (_key: string, value: string) => value).id;
export const accountText: string = stringify(account, ['id'], 2) + stringify(account, (_key, value) => value, '\t');
export const inPlaceOfJSON: Pick<JSON, 'parse' | 'stringify'> = { parse, stringify };
// @ts-expect-error Without a type, the result is unknown.
parse('{}').id;

export const signed: string = canonicalize({ id: 1 });
export const fitted: string = json.dumps([1], { indent: 2, width: 80 });
export const part: AsyncIterable<unknown> = json.loadLines('a.jsonl', { range: [0, Infinity] });

is<json.JSONValue>()(extract('', { repair: (text) => text.trim() }));
is<Account>()(extract<Account>('', { repair: String }));
is<json.ExactJSONValue>()(extractAll('', { exact: true })[0].value);
is<Account>()(extractAll('', { schema: jsonSchema<Account>({}) })[0].value);
is<{ value: Account; start: number; end: number }[]>()(extractAll<Account>(''));
is<json.JSONValue | undefined>()(loadsPartial('', { extract: true }));
// @ts-expect-error: `repair` gives text
extract('', { repair: () => 1 });
export function useJq(options: JqOptions<false>, error: unknown): void {
  const program: JqProgram = jq('.', options);
  is<json.JSONValue[]>()(program.run(null));
  is<json.ExactJSONValue[]>()(jq('.', { exact: true, args: { a: 1n }, inputs: [1], maxSteps: 1 }).run(null));
  is<AsyncGenerator<Account, void, undefined>>()(program.stream<Account>('a.jsonl', { onError() {} }));
  if (error instanceof JqError) is<JqErrorCode>()(error.code);
}
