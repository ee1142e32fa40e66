// Asks the parser how far the JSON at an index goes.
import type { DecodeErrorCode } from '../core/errors.js';
import type { Fault } from '../decode/faults.js';
import { type DecodeSettings, decodeSettings } from '../decode/options.js';
import { Parser } from '../decode/parser.js';

export interface Reach {
  /** The end of the value, or where the parser gave up. */
  readonly end: number;
  /** Why it gave up. */
  readonly code?: DecodeErrorCode;
}

/** An error would count lines from the start of the text, at each of what may be a million brackets. */
class QuietParser extends Parser {
  failure: Reach | undefined;

  protected override fail([, code]: Fault): never {
    this.failure = { end: this.pos, code };
    throw this.failure;
  }
}

/** Settings that keep nothing and run no hook. The caller's limits apply later, to the value that is chosen. */
export function probeSettings({ strict, jsonc }: DecodeSettings): DecodeSettings {
  const drop = (): void => {};
  return decodeSettings({ strict, jsonc, parseInt: drop, arrayHook: drop, objectPairsHook: drop });
}

export function probe(text: string, start: number, settings: DecodeSettings): Reach {
  const parser = new QuietParser(text, settings);
  try {
    parser.valueAt(start);
    return { end: parser.pos };
  } catch (error) {
    if (!parser.failure) throw error;
    return parser.failure;
  }
}
