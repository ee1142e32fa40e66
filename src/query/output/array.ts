// Writes the results as one JSON array. After a failure the array stays open, so that it cannot be misread.
import { Char } from '../../core/chars.js';
import { sequenceFormatter } from '../../format/sequence.js';
import type { Pass } from '../../io/pass.js';
import { bytesOf } from '../../stream/utf8.js';
import type { Destination } from '../stages.js';
import { JsonOutput } from './json.js';
import { type OutputSettings, stateless } from './settings.js';

/** Puts a comma before each result. */
class ElementsOutput extends JsonOutput {
  protected override startResult(): void {
    this.text.byte(Char.Comma);
  }
}

/** A pass that takes such elements, and gives them to `format` as an array. */
function bracketing(format: Pass): Pass {
  let isEmpty = true;
  return function* (elements) {
    if (!elements) {
      yield* format(bytesOf(isEmpty ? '[]' : ']'));
      return yield* format(undefined);
    }
    if (isEmpty) yield* format(Uint8Array.of(Char.OpenBracket));
    yield* format((elements as Uint8Array).subarray(isEmpty ? 1 : 0));
    isEmpty = false;
  };
}

export function arrayOutput({ style, maxBytes, fields }: OutputSettings, { sink, state }: Destination): JsonOutput {
  // A worker leaves the layout to the main thread, which alone knows where the array starts.
  if (state !== undefined) return new ElementsOutput((elements) => sink.write(elements as Uint8Array), fields);
  const write = bracketing(sequenceFormatter(style, sink, maxBytes));
  return new ElementsOutput(write, fields, stateless({ write }));
}
