// What the input stage is given, and what it gives.
import type { JSONDecodeError } from '../../core/errors.js';
import type { Place } from '../../core/place.js';
import type { DecodeSettings } from '../../decode/options.js';
import type { PieceReader, Pieces } from '../../io/pieces.js';
import type { Steps } from '../../io/steps.js';
import type { Seekable, TransferOptions } from '../../io/types.js';
import type { Framing } from '../../stream/scan/scanner.js';
import type { Piece } from '../../stream/utf8.js';
import type { Matches } from '../match.js';
import type { Selection } from '../selection.js';
import type { Tally } from '../tally.js';

export interface InputRules {
  readonly settings: DecodeSettings;
  /** `'any'` is a sequence that may be joined files or JSON Lines, so an error is blamed on a line where that fits. */
  readonly framing: Framing | 'any';
  /** Which values of a repeated key match: the last, as in `loads`, or each, as in `items`. `'document'` takes each. */
  readonly repeatedKeys: 'last' | 'each';
  /** An invalid line ends the query, or is counted and skipped. Reporting it as well requires the framing `'lines'`. */
  readonly invalidLines: 'fail' | 'skip' | 'report';
  /** An input without any document is an error, whatever the framing. */
  readonly needsDocument?: boolean;
  /** For tests: how much of a document is held until it ends. */
  readonly holdBytes?: number;
}

export const framingOf = ({ framing }: InputRules): Framing => (framing === 'any' ? 'sequence' : framing);

export const MAX_REPORTS = 100;

/** Counts the invalid lines of one source, and reports the first ones. */
export class InvalidLines {
  constructor(
    private readonly tally: Tally,
    private readonly source: string,
    private readonly report?: (error: JSONDecodeError) => void,
  ) {}

  /** Making an error is slow, so a reader makes none unless this holds. */
  get wantsError(): boolean {
    return this.report !== undefined && this.tally.invalidLines < MAX_REPORTS;
  }

  add(place: () => Place, error?: JSONDecodeError): void {
    const { tally, source } = this;
    if (error && this.wantsError) this.report?.(error);
    tally.invalidLines++;
    tally.firstInvalid ??= { source, lineno: place().lineno };
  }
}

/** Finds the matches in the pieces of one input. It never waits, so a program can pull from it. */
export interface MatchReader {
  /** How far it has come. */
  readonly place: Place;
  /** Takes the next piece, or undefined at the end. An error follows the last good matches. @throws JSONDecodeError */
  read(piece: Piece | undefined): Iterable<Matches>;
  close(): void;
}

export type ReaderFactory = (rules: InputRules, selection: Selection, invalid: InvalidLines) => MatchReader;

export function* matchesIn(reader: MatchReader, pieces: Pieces): Generator<Matches> {
  for (const piece of pieces) yield* reader.read(piece);
}

/** An open input. */
export interface MatchSource {
  readonly reader: MatchReader;
  /** The matches of the next chunk, or undefined at the end. */
  read(): Steps<Iterable<Matches> | undefined>;
  close(): Steps;
}

/** The parts of `node:worker_threads` that a query uses. */
export interface Port {
  on(event: string, listener: (value: unknown) => void): unknown;
  postMessage(message: unknown): void;
}

export interface WorkerThread extends Port {
  terminate(): unknown;
}

/** A large file that is open once, for all threads. So they read the same file even if its name is given to another. */
export interface SharedFile extends Seekable, TransferOptions {
  readonly workerCount: number;
  /** Starts a thread that calls `serve` with the same plan and file, and with `state`. It may throw. */
  startWorker(state: unknown): WorkerThread;
}

/** An input that is not open yet. */
export interface Source {
  readonly name: string;
  /** Whether it is a pipe or a terminal, which may keep a read waiting. */
  readonly isLive?: boolean;
  /** Is given the errors of `invalidLines: 'report'`. */
  readonly report?: (error: JSONDecodeError) => void;
  /** `signal` ends a read that is waiting. */
  open(invalid: InvalidLines, signal?: AbortSignal): Steps<PieceReader>;
  /** Opens it for threads instead, if that is possible and likely to be faster. */
  share?(): Steps<SharedFile | undefined>;
}
