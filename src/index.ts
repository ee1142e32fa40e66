export {
  type DecodeErrorCode,
  type EncodeErrorCode,
  JSONDecodeError,
  JSONEncodeError,
  JSONValidationError,
  type ValidationIssue,
} from './core/errors.js';
export { Float, float, RawNumber } from './core/numbers.js';
export type { Path } from './core/paths.js';
export type { StandardSchema } from './core/standard-schema.js';
export { toPlain } from './core/to-plain.js';
export type { ExactJSONValue, JSONValue } from './core/types.js';
export { JSONDecoder } from './decode/decoder.js';
export { loads } from './decode/loads.js';
export type { Decoded, DecodeOptions, DecoderOptions } from './decode/options.js';
export { dumps } from './encode/dumps.js';
export { JSONEncoder } from './encode/encoder.js';
export type { EncodeOptions, EncoderOptions } from './encode/options.js';
export { type Item, type ItemsOptions, items, type LoadLinesOptions, loadAll, loadLines } from './io/read/items.js';
export { type LoadOptions, load, loadSync } from './io/read/load.js';
export type { Source, SyncSource, SyncTarget, Target } from './io/types.js';
export { type DumpLinesOptions, type DumpOptions, dump, dumpLines, dumpSync } from './io/write/dump.js';
export { dumpStream } from './io/write/dump-stream.js';
export { asObject } from './io/write/lazy-values.js';
