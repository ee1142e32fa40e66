import { keepOptimised } from '../core/fast-paths.js';
import { BOOLEAN, checkOptions, DEFAULT_MAX_DEPTH, givenOptions, type Rule, type Rules } from '../core/options.js';
import type { StandardSchema } from '../core/standard-schema.js';
import type { Bytes } from '../core/types.js';
import type { Members } from '../core/values.js';
import { type Decoding, decodeInput } from '../decode/loads.js';
import { DECODE_RULES, type DecodeOptions, type DecoderOptions, decodeSettings } from '../decode/options.js';
import { dumps, encoderFor } from '../encode/dumps.js';
import { JSONEncoder, validated } from '../encode/encoder.js';
import { encodeText } from '../encode/engine.js';
import { ENCODE_RULES, type EncodeOptions, type EncoderOptions, encodeSettings } from '../encode/options.js';
import { LOAD_LINES_RULES, type LoadLinesOptions, readLines } from '../io/read/items.js';
import { decodingForSource, LOAD_RULES, type LoadOptions, loadSteps } from '../io/read/load.js';
import { runAsync, runSync } from '../io/steps.js';
import type { Source, SyncSource, SyncTarget, Target } from '../io/types.js';
import {
  DUMP_LINES_RULES,
  DUMP_RULES,
  type DumpLinesOptions,
  type DumpOptions,
  dumpLinesSteps,
  dumpSteps,
} from '../io/write/dump.js';
import { type Class, ClassCodec, type ClassOptions } from './codecs/classes.js';
import type { Codec } from './codecs/codec.js';
import { Definition } from './definitions.js';
import { LiveReferences } from './live-references.js';
import { Packer } from './packer.js';
import { Registry } from './registry.js';
import { copyTree } from './trees.js';
import { Unpacker } from './unpacker.js';

/** What every method of a `Coder` takes besides the usual options. */
export interface CoderCallOptions<Context = unknown> {
  /** Passed to each of your codecs. */
  context?: Context;
  /** Writes an object or function that no codec takes as an id, which this coder alone reads back as that very object. */
  liveReferences?: boolean;
}

/** The options of `new Coder`: the defaults of its calls. */
export interface CoderOptions<Context = unknown>
  extends CoderCallOptions<Context>,
    Omit<EncoderOptions & DecoderOptions, 'schema'> {}

/** A call's options, whose `schema` decides the type of the result. */
type Reading<Options, Output, Context> = Omit<Options, 'schema'> &
  CoderCallOptions<Context> & { schema?: StandardSchema<Output> };

const ANYTHING: Rule = ['anything', () => true];
const OWN_RULES: Rules = { context: ANYTHING, liveReferences: BOOLEAN };
const { cls: _cls, schema: _schema, ...CONSTRUCTOR_RULES }: Rules = { ...ENCODE_RULES, ...DECODE_RULES, ...OWN_RULES };

/** For `keepOptimised`. */
function idleWalkers(): object {
  const common = { registry: new Registry(), context: undefined, live: undefined };
  return [
    new Packer({ ...common, default: undefined, maxDepth: 0, sortKeys: false, isForStringify: false }),
    new Unpacker({ ...common, pairs: undefined, decode: decodeSettings({}) }, () => ''),
    new Definition([], undefined),
  ];
}

/** The encoder's options for a call, and the function that converts a value to its tree. */
type Writing<Options> = [options: Options, pack: (value: unknown, isForStringify?: boolean) => unknown];

/**
 * Writes any value as strict JSON and reads it back as it was: the built-in types, yours through codecs, shared
 * references and cycles. Its methods mirror the functions of `pyjson`.
 * @example coder.loads(coder.dumps(new Set([new Date(0)]))) // Set { Date }
 */
export class Coder<Context = unknown> {
  readonly #defaults: CoderOptions<Context>;
  readonly #registry = new Registry();
  #live: LiveReferences | undefined;
  /** For calls without options. Merging options takes longer than a small message does. */
  #defaultWriting: Writing<EncodeOptions> | undefined;
  #defaultDecoding: Decoding | undefined;

  constructor(options: CoderOptions<Context> = {}) {
    checkOptions(options, CONSTRUCTOR_RULES);
    this.#defaults = { ...options };
    // Libraries call these unbound.
    this.dumps = this.dumps.bind(this);
    this.loads = this.loads.bind(this);
    this.serialize = this.serialize.bind(this);
    this.deserialize = this.deserialize.bind(this);
  }

  /** The tags of the codecs that have been registered, in that order. */
  get tags(): string[] {
    return [...this.#registry.byTag.keys()];
  }

  /**
   * Adds a codec. It is tried before the built-in ones, and before those registered earlier.
   * @throws TypeError if its tag is taken.
   */
  register<Value, Payload>(codec: Codec<Value, Payload, Context>): this {
    this.#registry.add(codec as Codec);
    return this;
  }

  /**
   * Adds a codec for the instances of exactly this class. It uses the class's `toJSON` and static `fromJSON`
   * if it has both, and otherwise copies own properties, without running the constructor.
   */
  registerClass<Value extends object, Payload>(
    Class: Class<Value>,
    options: ClassOptions<Value, Payload, Context> = {},
  ): this {
    this.#registry.add(new ClassCodec(Class, options as ClassOptions<object>));
    return this;
  }

  /** Removes a codec. Returns whether there was one. */
  unregister(tag: string): boolean {
    return this.#registry.remove(tag);
  }

  /** The text of a value. @throws JSONEncodeError for a type that no codec takes. */
  dumps(value: unknown, options?: EncodeOptions & CoderCallOptions<Context>): string {
    const [rest, pack] = this.#writingText(options);
    const tree = pack(validated(rest, value));
    return rest.cls ? dumps(tree, { ...rest, schema: undefined }) : encodeText(tree, encodeSettings(rest));
  }

  /**
   * A value as plain data that survives `JSON.stringify` and `JSON.parse`, for a library that makes the text itself.
   * @throws JSONEncodeError for a type that no codec takes.
   * @example initTRPC.create({ transformer: coder })
   */
  serialize(value: unknown): unknown {
    const [, pack] = this.#writingText();
    return pack(value, true);
  }

  /** The value of what `serialize` made, which is left as it is. @throws JSONDecodeError for a bad payload. */
  deserialize<Output = unknown>(tree: unknown): Output {
    const { revive, settings } = this.#decodingText();
    return revive?.(copyTree(tree, settings.maxDepth), () => '') as Output;
  }

  /** Writes a value to a file or a stream. */
  async dump(value: unknown, target: Target, options: DumpOptions & CoderCallOptions<Context> = {}): Promise<void> {
    return runAsync(dumpSteps(value, target, false, ...this.#writing(options, DUMP_RULES)));
  }

  /** `dump`, blocking. */
  dumpSync(value: unknown, target: SyncTarget, options: DumpOptions & CoderCallOptions<Context> = {}): void {
    runSync(dumpSteps(value, target, true, ...this.#writing(options, DUMP_RULES)), 'dump');
  }

  /** Writes each value on a line of its own. References are shared only within a line. */
  async dumpLines(
    values: Iterable<unknown> | AsyncIterable<unknown>,
    target: Target,
    options: DumpLinesOptions & CoderCallOptions<Context> = {},
  ): Promise<void> {
    // The coder's own `indent` is meant for documents.
    const oneLine = { indent: undefined, ...options };
    return runAsync(dumpLinesSteps(values, target, ...this.#writing(oneLine, DUMP_LINES_RULES)));
  }

  /** The value of a text. @throws JSONDecodeError for bad JSON or a bad payload. */
  loads<Output = unknown>(input: string | Bytes, options?: Reading<DecodeOptions, Output, Context>): Output {
    return decodeInput(input, this.#decodingText(options)) as Output;
  }

  /** Reads a value from a file or a stream. */
  async load<Output = unknown>(source: Source, options: Reading<LoadOptions, Output, Context> = {}): Promise<Output> {
    return (await runAsync(loadSteps(source, false, ...this.#reading(options, LOAD_RULES)))) as Output;
  }

  /** `load`, blocking. */
  loadSync<Output = unknown>(source: SyncSource, options: Reading<LoadOptions, Output, Context> = {}): Output {
    return runSync(loadSteps(source, true, ...this.#reading(options, LOAD_RULES)), 'load') as Output;
  }

  /** Yields the value of each line. */
  loadLines<Output = unknown>(
    source: Source,
    options: Reading<LoadLinesOptions, Output, Context> = {},
  ): AsyncGenerator<Output, void, undefined> {
    return readLines(source, ...this.#reading(options, LOAD_LINES_RULES)) as AsyncGenerator<Output, void, undefined>;
  }

  #writingText(options?: EncodeOptions): Writing<EncodeOptions> {
    if (options !== undefined) return this.#writing(options, ENCODE_RULES);
    this.#defaultWriting ??= this.#writing({}, ENCODE_RULES);
    return this.#defaultWriting;
  }

  #decodingText(options?: DecodeOptions): Decoding {
    if (options !== undefined) return this.#reading(options, DECODE_RULES)[1];
    this.#defaultDecoding ??= this.#reading({}, DECODE_RULES)[1];
    return this.#defaultDecoding;
  }

  /** Merges a call's options with the coder's. `common` is for packing and unpacking, and `rest` for the JSON itself. */
  #options<Options extends object>(options: Options, rules: Rules) {
    checkOptions(options, { ...rules, ...OWN_RULES });
    const defaults = Object.entries(this.#defaults).filter(([name]) => name in rules || name in OWN_RULES);
    const { context, liveReferences, ...rest }: Members = { ...Object.fromEntries(defaults), ...options };
    if (liveReferences) this.#live ??= new LiveReferences();
    return {
      rest: rest as Options,
      common: { registry: this.#registry, context, live: liveReferences ? this.#live : undefined },
    };
  }

  #writing<Options extends EncodeOptions>(options: Options, rules: Rules): Writing<Options> {
    const { rest, common } = this.#options(options, rules);
    const source = encoderFor(givenOptions(rest, 'signal', 'onProgress', 'append', 'end')) ?? rest;
    // The built-in `default` would call `toJSON`, and the type would be lost silently.
    const convert = source.default === JSONEncoder.prototype.default ? undefined : source.default?.bind(source);
    const { maxDepth, sortKeys } = encodeSettings(source);
    const forText = { ...common, default: convert, maxDepth, sortKeys, isForStringify: false };
    // `JSON.stringify` recurses, so it cannot honour a raised limit.
    const forStringify = { ...forText, maxDepth: Math.min(maxDepth, DEFAULT_MAX_DEPTH), isForStringify: true };
    const pack = (value: unknown, isForStringify = false): unknown =>
      new Packer(isForStringify ? forStringify : forText).pack(value);
    keepOptimised(idleWalkers);
    // The packer has replaced every cycle with a reference.
    return [{ ...rest, checkCircular: false }, pack];
  }

  #reading<Options extends LoadOptions>(options: Options, rules: Rules): [Options, Decoding] {
    const { rest, common } = this.#options(options, rules);
    const decoding = decodingForSource(rest, rules);
    const decode = decoding.settings;
    const pairs = decode.exact || decode.objectPairsHook ? new WeakMap<object, [string, unknown][]>() : undefined;
    const keepPairs = (members: [string, unknown][]): object => {
      const object = Object.fromEntries(members);
      pairs?.set(object, members);
      return object;
    };
    const settings = { ...decode, objectHook: undefined, arrayHook: undefined, objectPairsHook: pairs && keepPairs };
    // A subclass's own `decode` has applied its hooks already.
    const unpacking = {
      ...common,
      pairs,
      decode: decoding.override ? { ...settings, objectPairsHook: undefined } : decode,
    };
    const revive = (tree: unknown, text: () => string): unknown => new Unpacker(unpacking, text).unpack(tree);
    keepOptimised(idleWalkers);
    return [rest, { ...decoding, settings, revive }];
  }
}

/** A coder that a whole program can share. */
export const coder: Coder = /* @__PURE__ */ new Coder();
