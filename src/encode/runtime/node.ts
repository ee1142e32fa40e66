// What `#writing` resolves to on Node, Bun and Deno: the fast paths that a browser does without.
export { fastNativeText } from '../fast-native.js';
export { borrowWalker, returnWalker } from '../kernel/borrow.js';

/** From this length on, `encodeInto` copies ASCII sooner than a loop does. */
export const MIN_ENCODED_LENGTH: number = 32;
