// The command's formatter, as a query uses it: it writes as soon as it can.
import { type DecodeSettings, decodeSettings } from '../../../decode/options.js';
import { encodeSettings } from '../../../encode/options.js';
import { Formatting } from '../../../format/formatting.js';
import { HOLD_BYTES, type Pass } from '../../../io/pass.js';
import type { Sink } from '../../../io/types.js';
import { NO_LIMITS } from '../../../query/path-program.js';
import type { Request } from '../request.js';

type Style = Pick<Request, 'encode' | 'rawNumbers' | 'rawStrings' | 'colour'>;

export const COMPACT = { indent: null, separators: [',', ':'] } as const;

/** A pass that takes a sequence of valid documents. */
export function formatter({ encode, rawNumbers, rawStrings, colour }: Style, sink: Sink, maxBytes = Infinity): Pass {
  const settings: DecodeSettings = decodeSettings({ ...NO_LIMITS, maxBytes });
  const formatting = new Formatting(
    { settings, framing: 'sequence' },
    { encode: encodeSettings(encode), keyOrder: encode.sortKeys ? 'sorted' : 'dict', rawNumbers, rawStrings, colour },
    { smallBytes: 0, holdBytes: maxBytes === Infinity ? Infinity : HOLD_BYTES, isLive: false },
    sink,
  );
  return (piece, isChecked) => formatting.take(piece, Infinity, isChecked);
}

/** Changes no value, and holds whatever it must. */
export const compactFormatter = (sink: Sink): Pass =>
  formatter({ encode: { ...COMPACT, ensureAscii: false }, rawNumbers: true, rawStrings: false, colour: false }, sink);
