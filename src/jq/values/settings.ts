// How the readers build a program's values.
import { type DecoderOptions, type DecodeSettings, decodeSettings } from '../../decode/options.js';
import { floatOf } from './numbers.js';
import { SpelledNumber } from './value.js';

export const VALUE_OPTIONS: DecoderOptions = {
  exact: true,
  parseFloat: floatOf,
  parseConstant: (name) => new SpelledNumber(Number(name), name),
};

/** `options` gives the limits and the like. */
export const valueSettings = (options: DecoderOptions = {}): DecodeSettings => ({
  ...decodeSettings({ ...options, ...VALUE_OPTIONS }),
  signedZero: true,
});
