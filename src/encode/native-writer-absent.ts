// What a browser bundle has in place of native-writer.ts, since its engine is unknown and its size counts.
import type * as writer from './native-writer.js';

export const nativeText: typeof writer.nativeText = undefined;
