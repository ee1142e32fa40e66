// What a browser bundle has in place of fast-small.ts, since its size counts for more than that gain.
import type * as small from './fast-small.js';

export const fastSmallText: typeof small.fastSmallText = () => undefined;
