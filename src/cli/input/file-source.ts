// A file that is named in the arguments, or standard input, as the engines read it.
import type { Stats } from 'node:fs';
import { PieceReader } from '../../io/pieces.js';
import { Input } from '../../io/read/input.js';
import { type Steps, wait } from '../../io/steps.js';
import { framingOf, type InvalidLines, type SharedFile, type Source } from '../../query/input/rules.js';
import { displayName } from '../files.js';
import type { Reading } from './reading.js';
import { transformsFor } from './transforms.js';

/** On a smaller file, starting a worker costs more time than it saves. */
const THREADED_BYTES = 32 * 2 ** 20;

export class FileSource implements Source {
  readonly name: string;
  readonly isLive: boolean;
  readonly report: Source['report'];
  private input: Input | undefined;

  constructor(
    private readonly file: string,
    private readonly stats: Stats,
    private readonly reading: Reading,
  ) {
    this.name = displayName(file);
    this.isLive = !stats.isFile();
    this.report = reading.report;
  }

  /** How many bytes it is known to have. */
  get size(): number {
    return Math.max(this.stats.size, this.input?.bytes ?? 0);
  }

  *open(invalid?: InvalidLines, stop?: AbortSignal): Steps<PieceReader> {
    const { file, reading } = this;
    const { rules, python, check, progress, openBytes } = reading;
    const transforms = python || check ? transformsFor(this.name, reading, invalid) : [];
    const signal = stop && reading.signal ? AbortSignal.any([stop, reading.signal]) : (stop ?? reading.signal);
    // Blocking reads are quicker, but would keep a signal's handler from running.
    const blocks = file !== '-' && !signal;
    const options = { signal, onProgress: progress.update };
    this.input = yield* openBytes?.(file, this.stats.size) ??
      Input.open(file === '-' ? process.stdin : file, blocks, options, { always: true });
    return new PieceReader(this.input, { settings: rules.settings, framing: framingOf(rules) }, transforms);
  }

  *share(): Steps<SharedFile | undefined> {
    const { file, reading } = this;
    const { rules, python, check, threadedBytes = THREADED_BYTES } = reading;
    // A comment may span lines, and the transforms must see all the input in order.
    if (file === '-' || this.stats.size <= threadedBytes || python || check || rules.settings.jsonc) return undefined;
    const { job } = reading;
    return (
      job &&
      (yield* wait(import('./threads.js'))).openShared(file, job, {
        signal: reading.signal,
        onProgress: reading.progress.update,
      })
    );
  }
}
