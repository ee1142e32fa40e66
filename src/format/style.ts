import { type EncoderOptions, encodeSettings } from '../encode/options.js';
import type { FormatSettings } from './formatter.js';

/** `FormatSettings` as plain data, which can go to another thread. `keyOrder` follows `sortKeys` by default. */
export interface Style extends Omit<FormatSettings, 'encode' | 'keyOrder'>, Partial<Pick<FormatSettings, 'keyOrder'>> {
  readonly encode: EncoderOptions;
}

export const COMPACT = { indent: null, separators: [',', ':'] } as const;

export const formatSettings = ({ encode, keyOrder, ...rest }: Style): FormatSettings => ({
  ...rest,
  encode: encodeSettings(encode),
  keyOrder: keyOrder ?? (encode.sortKeys ? 'sorted' : 'dict'),
});
