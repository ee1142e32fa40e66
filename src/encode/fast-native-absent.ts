// What a browser bundle has in place of fast-native.ts, since its engine is unknown and its size counts.
import type * as writer from './fast-native.js';

export const fastNativeText: typeof writer.fastNativeText = undefined;
