// Finds state that a copy of an instance's properties would lack. JavaScript has no way to list it, so this reads
// the class's source and tries its getters. docs/reference/coder.md says what that cannot find.

/** The prototypes from `prototype` up to `end`, exclusive. */
function* prototypesBelow(prototype: object, end: object): Generator<object> {
  for (let link = prototype; link !== null && link !== end; link = Object.getPrototypeOf(link)) yield link;
}

/** A private name that is both declared and used, and is not static. */
function hasPrivateName(source: string): boolean {
  const names = (pattern: RegExp): Set<string> => new Set(Array.from(source.matchAll(pattern), (match) => match[1]));
  const declared = names(/(?<!\.)#([\p{ID_Continue}$]+)/gu);
  const statics = names(/\bstatic\b\s*(?:async|get|set|accessor)?[\s*]*#([\p{ID_Continue}$]+)/gu);
  return [...names(/\.#([\p{ID_Continue}$]+)/gu)].some((name) => declared.has(name) && !statics.has(name));
}

/** The source of a class's constructor, found by counting brackets. A plain function is its own constructor. */
function constructorIn(source: string): string {
  if (!/^class\b/.test(source)) return source;
  const start = source.search(/(?<![.\w$])constructor\s*\(/);
  if (start < 0) return '';
  let depth = 0;
  for (let at = start; at < source.length; at++) {
    if ('({'.includes(source[at])) depth++;
    else if (')}'.includes(source[at]) && --depth === 0 && source[at] === '}') return source.slice(start, at);
  }
  return source.slice(start);
}

/** What esbuild, TypeScript, Babel and SWC call in place of `#name` when they compile for ES2021 or older. */
const PRIVATE_HELPER =
  /\b(?:__privateAdd|_?_classPrivate(?:Field|Method)Init\w*|_class_private_\w+_init)\W*\(this\b|\b_\w+_instances\.add\(this\)/;

/** Compiled private fields live in a WeakMap for each, which the constructor fills. People write the same by hand. */
function hasWeakMapField(source: string): boolean {
  const maps = constructorIn(source).matchAll(/(?<![.\w$])([\w$]+)\.set\(this\s*,/g);
  const dense = source.replace(/\s/g, '');
  // TypeScript hands the map to a helper, as in `get(instance, map, "f")`.
  return [...maps].some(([, map]) =>
    [`${map}.get(`, `(this,${map},`, `,${map},"f")`].some((read) => dense.includes(read)),
  );
}

type Getter = () => unknown;

const gettersOf = (prototype: object): Getter[] =>
  Object.values(Object.getOwnPropertyDescriptors(prototype)).flatMap(({ get }) => get ?? []);

/** What a getter throws for `receiver`, if it throws. */
function failureOf(get: Getter, receiver: object): { error: unknown } | undefined {
  try {
    // The getter of a lazy or asynchronous property may reject instead.
    const result = get.call(receiver);
    if (result instanceof Promise) result.catch(() => {});
    return undefined;
  } catch (error) {
    return { error };
  }
}

/** A minifier renames the helpers, but keeps the messages that they throw for an object that was not constructed. */
function hasGuardedGetter(prototype: object, source: string): boolean {
  // Getters are the user's code, so they are run only if the constructor has a call that could be such a helper's.
  if (!/\(this,\s*[\w$]+[,)]/.test(constructorIn(source))) return false;
  return gettersOf(prototype).some((get) => {
    const error = failureOf(get, Object.create(prototype))?.error;
    return error instanceof TypeError && /\bprivate (?:member|field|method|accessor)/.test(error.message);
  });
}

/** A polyfill's Temporal is no global, and keeps its state in a WeakMap that the class's source does not show. */
export const isTemporal = (prototype: object): boolean =>
  /^Temporal\./.test(Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value);

/** Node writes `Blob`, `Headers` and their like in JavaScript. Each is a global that names itself in `toStringTag`. */
const isBuiltIn = (Class: { name: string; prototype: object }, source: string): boolean =>
  /\[native code\]\s*\}\s*$/.test(source) ||
  (Object.hasOwn(Class.prototype, Symbol.toStringTag) && Reflect.get(globalThis, Class.name) === Class);

/** Whether the classes from `prototype` up to `end`, exclusive, keep state outside an instance's properties. */
export function hasHiddenState(prototype: object, end: object = Object.prototype): boolean {
  for (const link of prototypesBelow(prototype, end)) {
    if (isTemporal(link)) return true;
    if (!Object.hasOwn(link, 'constructor')) continue;
    const Class = link.constructor;
    const source = Function.prototype.toString.call(Class);
    // The built-in errors keep all their state in properties, and `Object` of another realm has none.
    // Prototypes are compared, since in Next.js's edge runtime the global `Error` is a proxy.
    if (isBuiltIn(Class, source))
      return Class.name !== 'Object' && ![link, Object.getPrototypeOf(Class).prototype].includes(Error.prototype);
    if (hasPrivateName(source) || PRIVATE_HELPER.test(source) || hasWeakMapField(source)) return true;
    if (hasGuardedGetter(link, source)) return true;
  }
  return false;
}

/** Babel's loose mode, as in React Native, makes private fields hidden properties. Hermes has no source to show them. */
export const hasLoosePrivateField = (instance: object): boolean =>
  Object.getOwnPropertyNames(instance).some((key) => /^__private_\d+_/.test(key));

/** Whether an instance without properties has state anyway: a getter works on it, but throws on an empty copy. */
export function hasOnlyHiddenState(instance: object): boolean {
  if (Reflect.ownKeys(instance).length > 0) return false;
  const prototype = Object.getPrototypeOf(instance);
  const getters = [...prototypesBelow(prototype, Object.prototype)].flatMap(gettersOf);
  return getters.some((get) => failureOf(get, Object.create(prototype)) && !failureOf(get, instance));
}
