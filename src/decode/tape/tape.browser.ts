// What a browser bundle has in place of tape.ts, since it has no kernel to write a tape.
import type * as tape from './tape.js';

export const tapeParse: typeof tape.tapeParse = () => undefined;

export const valuesOnTape: typeof tape.valuesOnTape = () => undefined;
