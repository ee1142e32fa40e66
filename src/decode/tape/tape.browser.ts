// What a browser bundle has in place of tape.ts. It declines everything, until prefetch.browser.ts has got the kernel.
import type * as tape from './tape.js';

export let tapeParse: typeof tape.tapeParse = () => undefined;

export let valuesOnTape: typeof tape.valuesOnTape = () => undefined;

export function installTapeReader(fetched: Pick<typeof tape, 'tapeParse' | 'valuesOnTape'>): void {
  ({ tapeParse, valuesOnTape } = fetched);
}
