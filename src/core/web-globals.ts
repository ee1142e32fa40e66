// What a runtime may lack. Jest's jsdom environment runs on Node, but hides the web classes that jsdom itself lacks.
import type * as streams from 'node:stream/web';
import type * as util from 'node:util';
import { Utf8Decoder } from './utf8-decoder.js';

interface NodeModules {
  util: typeof util;
  'stream/web': typeof streams;
}

/** One of Node's modules, if the runtime has it. It is not imported, so a bundler never sees it. */
export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  try {
    return globalThis.process.getBuiltinModule(name) as NodeModules[Name];
  } catch {
    // There is no `process`, or an imitation: in Next.js's edge runtime each of its functions throws.
    return undefined;
  }
}

type Name = 'TextEncoder' | 'TextDecoder' | 'ReadableStream';

/** A global class, or else the same class from one of Node's modules. */
export const webGlobal = <Wanted extends Name>(name: Wanted, module: keyof NodeModules): (typeof globalThis)[Wanted] =>
  globalThis[name] ?? (nodeModule(module) as unknown as typeof globalThis)?.[name];

// scripts/build.js puts the rest in place of the globals.
export const TextDecoder = /* @__PURE__ */ webGlobal('TextDecoder', 'util') ?? Utf8Decoder;
export const TextEncoder = /* @__PURE__ */ webGlobal('TextEncoder', 'util');

/** Older Hermes lacks the symbol, so `Symbol.asyncIterator` would be the key "undefined". Babel then uses this key. */
export const asyncIterator = /* @__PURE__ */ Reflect.get(Symbol, 'asyncIterator') ?? '@@asyncIterator';
