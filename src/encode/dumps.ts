import { checkOptions, givenOptions } from '../core/options.js';
import type { Given, NoOptions } from '../core/types.js';
import { type JSONEncoder, validated } from './encoder.js';
import { encodeText } from './engine.js';
import { ENCODE_RULES, type EncodeOptions, encodeSettings } from './options.js';

const DEFAULT_SETTINGS = /* @__PURE__ */ encodeSettings({});

/** The instance of `cls`, if there is one. The schema stays with the caller, who may be able to wait for it. */
export const encoderFor = (options: EncodeOptions): JSONEncoder | undefined =>
  options.cls ? new options.cls(givenOptions(options, 'cls', 'schema') as never) : undefined;

/**
 * Writes a value as JSON, byte for byte as Python's `json.dumps` does.
 * @throws JSONEncodeError where something would be lost, or JSONValidationError if `schema` is not met.
 * @example dumps({ id: 9007199254740993n, ratio: float(1) }) // '{"id": 9007199254740993, "ratio": 1.0}'
 */
export function dumps<Options = NoOptions>(value: unknown, options?: Given<Options, EncodeOptions>): string;
export function dumps(value: unknown, options?: EncodeOptions): string {
  if (options === undefined) return encodeText(value, DEFAULT_SETTINGS);
  checkOptions(options, ENCODE_RULES);
  const encoder = encoderFor(options);
  const output = validated(options, value);
  return encoder ? encoder.encode(output) : encodeText(output, encodeSettings(options));
}
