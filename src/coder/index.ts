export type { ClassOptions } from './classes.js';
export type { Codec } from './codec.js';
export { Coder, type CoderCallOptions, type CoderOptions, coder } from './coder.js';
