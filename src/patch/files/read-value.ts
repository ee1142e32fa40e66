import { floatAsSpelled } from '../../core/numbers.js';
import { loads } from '../../decode/loads.js';
import { NO_LIMITS } from '../../query/match.js';

const READING = { ...NO_LIMITS, parseFloat: floatAsSpelled };

/** The value of a text that has been checked. Its numbers keep their digits and their spelling. */
export const readValue = (text: Uint8Array): unknown => loads(text, READING);

const VALUES_PER_TICK = 1 << 14;

/** `readValue` for a text that may be large. It calls `tick` now and then, which may throw to give up. */
export function readDocument(text: Uint8Array, tick: () => void): unknown {
  let count = 0;
  const counted = <Value>(value: Value): Value => {
    if (++count % VALUES_PER_TICK === 0) tick();
    return value;
  };
  const readFloat = (spelling: string): unknown => counted(floatAsSpelled(spelling));
  return loads(text, { ...NO_LIMITS, parseFloat: readFloat, objectHook: counted, arrayHook: counted });
}
