// Jest's jsdom environment runs on Node, but hides the web classes that jsdom itself lacks.

type Name = 'TextEncoder' | 'TextDecoder' | 'ReadableStream';

/** A global class, or else the same class from one of Node's modules. That is not imported, so a bundler never sees it. */
export const webGlobal = <Wanted extends Name>(name: Wanted, module: string): (typeof globalThis)[Wanted] =>
  globalThis[name] ?? (globalThis.process.getBuiltinModule(module) as typeof globalThis)[name];

// scripts/build.js puts these two in place of the globals.
export const TextDecoder = /* @__PURE__ */ webGlobal('TextDecoder', 'util');
export const TextEncoder = /* @__PURE__ */ webGlobal('TextEncoder', 'util');
