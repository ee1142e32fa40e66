// What a browser bundle has in place of exact-cause.ts, since its size counts. Every failure then gets the hint.
import type * as cause from './exact-cause.js';

export const isExactTheCause: typeof cause.isExactTheCause = () => true;
