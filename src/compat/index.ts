export { canonicalize } from './canonicalize.js';
export { parse } from './parse.js';
export type { Reviver, ReviverContext } from './revive.js';
export type { Replacer } from './serializer.js';
export { stringify } from './stringify.js';
