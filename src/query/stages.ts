// A query is a pipeline of four stages:
//
//   input ── matches ──▶ program ── results ──▶ limit ──▶ output ── bytes ──▶ sink
//
// For `$.rows[*]` on `{"rows": [1, 2]}`, the input stage finds two matches, which are the texts `1` and `2`. JSONPath's
// program passes each on as a result if its filter holds. jq's builds a value from each match, and computes the results.
import type { Steps } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import type { InputRules, ReaderFactory } from './input/rules.js';
import type { Match } from './match.js';
import type { Selection } from './selection.js';
import type { Tally } from './tally.js';

/** What a running program can use. */
export interface Context<Result> {
  readonly tally: Tally;
  /** Passes a result on. Returns false once no more are wanted. */
  emit(result: Result): boolean;
  /** Passes on the start of a large result, or more of it, if the output has `addPart`. The last part goes to `emit`. */
  emitPart(part: Match): void;
  /** Writes what has been emitted if that is a buffer's worth, or with `always` in any case. The sink must block. */
  flush(always: boolean): void;
  /** Pulls the next match, which `take` then does not get. The sources and the sink must block. */
  next(): Match | undefined;
  /** Ends the query without reading the rest of the input. */
  stop(): void;
  /** The name of the source that is being read, or was read last. */
  readonly sourceName: string | undefined;
}

/** A program at work. */
export interface Execution {
  /** Before the first match. */
  begin?(): void;
  take(match: Match): void;
  /** After the last match, unless the query was stopped. */
  end?(): void;
}

export interface Program<Result> {
  readonly selection: Selection;
  /** Whether it treats each match alone, so that threads may share the matches. */
  readonly isParallel: boolean;
  start(context: Context<Result>): Execution;
}

/** How other threads take part in an output. */
export interface Parallel {
  /** Plain data from which an output in another thread can go on, or undefined while that is not yet known. */
  state(): unknown;
  /** Takes the bytes that such an output has written. */
  append(bytes: Uint8Array): Steps;
}

/** Takes results, and writes them when it is flushed. */
export interface Output<Result> {
  /** Without this, the query runs on one thread. */
  readonly parallel?: Parallel;
  readonly needsPaths?: boolean;
  /** Whether it is time to flush. */
  readonly isFull: boolean;
  /** @throws JSONDecodeError for a result that cannot be written. The pipeline adds its place. */
  add(result: Result): void;
  /** Takes the start of the text of a large result, or more of it. The last part goes to `add`. */
  addPart?(part: Match): void;
  flush(): Steps;
  /** After the last result. If the query has failed, it writes the results so far, and nothing that marks an end. */
  finish(succeeded: boolean): Steps;
}

/** Where an output writes. */
export interface Destination {
  readonly sink: Sink;
  readonly tally: Tally;
  /** Whether results may be slow to come, while someone waits for each. */
  readonly isLive: boolean;
  /** In a worker thread: the `state` of the main thread's output. */
  readonly state?: unknown;
}

/** All that a query does. It holds no state, so it can run many times, and at once. */
export interface Plan<Result> {
  readonly input: InputRules;
  /** For input that is not JSON documents. */
  readonly reader?: ReaderFactory;
  readonly program: Program<Result>;
  /** The most results. */
  readonly limit: number;
  output(destination: Destination): Output<Result>;
}
