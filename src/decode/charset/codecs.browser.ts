import type { CharsetSpec } from './charset-spec.js';

/** A browser bundle does without Python's tables, and has what `TextDecoder` has. */
export const pythonCodec = (_label: string): CharsetSpec | undefined => undefined;
