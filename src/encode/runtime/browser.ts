// What `#writing` resolves to elsewhere. The kernel gains too little in a browser, and the engine's version is unknown.
import type * as node from './node.js';

export const fastNativeText: typeof node.fastNativeText = undefined;

export const borrowWalker = (): undefined => undefined;
export const returnWalker = (): void => {};

/** A call of `encodeInto` leaves the JavaScript engine here, and has several times the overhead. */
export const MIN_ENCODED_LENGTH = 192;
