// The formatter for a sequence of documents that are known to be valid, such as the results of a query.
import { ByteBuffer } from '../core/byte-buffer.js';
import { decodeSettings } from '../decode/options.js';
import { HOLD_BYTES, type Pass } from '../io/pass.js';
import { runSync, wait } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { Formatting } from './formatting.js';
import { COMPACT, formatSettings, type Style } from './style.js';

/** A pass that writes as soon as it can. `maxBytes` limits what it may hold to put an object in order. */
export function sequenceFormatter(style: Style, sink: Sink, maxBytes = Infinity): Pass {
  const formatting = new Formatting(
    { settings: decodeSettings({ maxDepth: Infinity, maxIntDigits: 0, maxBytes }), framing: 'sequence' },
    formatSettings(style),
    { smallBytes: 0, holdBytes: maxBytes === Infinity ? Infinity : HOLD_BYTES, isLive: false },
    sink,
  );
  return (piece, isChecked) => formatting.take(piece, Infinity, isChecked);
}

/** Writes documents compactly, one to a line. It changes no value, but keeps only the last of a repeated key. */
export class Rewriter {
  private readonly output = new ByteBuffer();
  private readonly format: Pass;

  constructor(sortKeys = false) {
    const encode = { ...COMPACT, ensureAscii: false, sortKeys };
    const sink: Sink = { write: (bytes) => wait(this.output.append(bytes)), *close() {} };
    this.format = sequenceFormatter({ encode, rawNumbers: true, rawStrings: false, colour: false }, sink);
  }

  /** Returns the output that is ready, which is valid until the next call. A newline after a document completes it. */
  push(text: Uint8Array, isChecked?: boolean): Uint8Array {
    runSync(this.format(text, isChecked), 'push');
    return this.output.takeBytes();
  }
}
