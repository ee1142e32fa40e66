export type { ClassOptions } from './codecs/classes.js';
export type { Codec } from './codecs/codec.js';
export { Coder, type CoderCallOptions, type CoderOptions, coder } from './coder.js';
