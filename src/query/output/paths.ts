// Writes each result on one line, after its path: `$.rows[3].id = 7`.
import { appendRange, ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { formatKey } from '../../core/paths.js';
import { sequenceFormatter } from '../../format/sequence.js';
import { COMPACT } from '../../format/style.js';
import type { Sink } from '../../io/types.js';
import { type PathLink, pathOf } from '../../stream/path-link.js';
import { bytesOf } from '../../stream/utf8.js';
import type { Match } from '../match.js';
import type { Destination } from '../stages.js';
import { JsonOutput } from './json.js';
import { type OutputSettings, stateless } from './settings.js';

const spellPath = (link: PathLink | undefined): string =>
  pathOf(link).reduce((path: string, key) => path + (typeof key === 'number' ? `[${key}]` : formatKey(key)), '$');

/** Puts the next of `labels` before each line. */
function labelling(labels: string[], sink: Sink): Sink {
  const text = new ByteBuffer();
  let isLineStart = true;
  return {
    *write(bytes) {
      let used = 0;
      for (let start = 0, end = 0; start < bytes.length; start = end) {
        if (isLineStart) text.append(bytesOf(labels[used++]));
        end = bytes.indexOf(Char.Newline, start) + 1 || bytes.length;
        appendRange(text, bytes, start, end);
        isLineStart = bytes[end - 1] === Char.Newline;
        if (text.length >= CHUNK_BYTES) yield* sink.write(text.takeBytes());
      }
      labels.splice(0, used);
      yield* sink.write(text.takeBytes());
    },
    *close() {},
  };
}

export class PathsOutput extends JsonOutput {
  readonly needsPaths = true;
  private readonly labels: string[];

  constructor({ style, maxBytes, fields }: OutputSettings, { sink }: Destination) {
    const labels: string[] = [];
    const oneLine = { ...style, encode: { ...style.encode, ...COMPACT } };
    super(sequenceFormatter(oneLine, labelling(labels, sink), maxBytes), fields, stateless(sink));
    this.labels = labels;
  }

  protected override startResult({ link }: Match): void {
    this.labels.push(`${spellPath(link)} = `);
  }
}
