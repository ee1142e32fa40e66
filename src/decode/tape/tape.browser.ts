// What a browser bundle has in place of tape.ts. It declines everything, until prefetch.browser.ts has got the kernel.
import type * as tape from './tape.js';

type TapeReader = Pick<typeof tape, 'tapeParse' | 'valuesOnTape'>;

let reader: TapeReader | undefined;

export function installTapeReader(fetched: TapeReader): void {
  reader = fetched;
}

export const tapeParse: typeof tape.tapeParse = (input, settings, isTrusted) =>
  reader?.tapeParse(input, settings, isTrusted);

export const valuesOnTape: typeof tape.valuesOnTape = (kernel, settings, size) =>
  reader?.valuesOnTape(kernel, settings, size);
