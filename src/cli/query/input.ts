// Reads one input of a query to its end, or until there are enough results.
import type { Stats } from 'node:fs';
import { SMALL_BYTES } from '../../io/pass.js';
import { Input } from '../../io/read/input.js';
import { Transcoder } from '../../io/read/transcoder.js';
import { ignore, runAsync, type Steps, wait } from '../../io/steps.js';
import { DocumentReader } from '../../query/input/document-reader.js';
import type { Printer } from './print/printer.js';
import type { Run } from './run.js';

/** A smaller file is read before a thread would have repaid its start. */
const THREADED_BYTES = 32 * 2 ** 20;
/** How long `--limit` waits for a pipe to finish a document, which may be endless. */
const PATIENCE_MS = 500;

/** The next chunk of a pipe. If a document is slow to end, its results are let out meanwhile. */
function patientReads(input: Input, reader: DocumentReader, printer: Printer): () => ReturnType<Input['read']> {
  let held: unknown;
  let deadline = 0;
  return function* () {
    if (!reader.isHolding) return yield* input.read();
    if (held !== reader.backlog.origin) [held, deadline] = [reader.backlog.origin, Date.now() + PATIENCE_MS];
    const reading = runAsync(input.read());
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise((resolve) => {
      timer = setTimeout(resolve, deadline - Date.now(), true);
    });
    const isLate = yield* wait(Promise.race([reading.then(ignore, ignore), timeUp]));
    clearTimeout(timer);
    if (isLate || Date.now() > deadline) yield* reader.release();
    return printer.isDone ? undefined : yield* wait(reading);
  };
}

function* readInOrder(file: string, stats: Stats, { plan, printer, signal, onProgress }: Run): Steps {
  const reader = new DocumentReader(plan, printer);
  const transcoder = new Transcoder(plan.settings, plan.request.isSelect ? 'lines' : 'sequence');
  // Only an abort ends a read that is waiting for a pipe.
  const stop = plan.request.limit < Infinity && !stats.isFile() ? new AbortController() : undefined;
  signal?.addEventListener('abort', () => stop?.abort(signal.reason));
  const options = { signal: stop?.signal ?? signal, onProgress };
  // Blocking reads are quicker, but would keep a signal's handler from running.
  const blocks = file !== '-' && !options.signal;
  const input = yield* Input.open(file === '-' ? process.stdin : file, blocks, options, { always: true });
  const read = stop ? patientReads(input, reader, printer) : () => input.read();
  try {
    for (let isLast = false; !isLast && !printer.isDone; ) {
      const chunk = yield* read();
      isLast = chunk === undefined;
      yield* reader.pushAll(transcoder.push(chunk));
    }
    yield* reader.pushAll([undefined]);
  } finally {
    stop?.abort();
    yield* input.close();
  }
}

export function* readInput(file: string, stats: Stats, run: Run): Steps {
  const { request, settings } = run.plan;
  // `--select` writes nothing for a small file until it has checked it whole. A comment may span lines.
  const isLarge = stats.size > (request.isSelect ? SMALL_BYTES : THREADED_BYTES);
  if (file !== '-' && stats.isFile() && isLarge && !settings.jsonc) {
    const { isWorthSharing, readInThreads } = yield* wait(import('../../query/threads/pool.js'));
    if (isWorthSharing(file)) return yield* readInThreads(file, run);
  }
  yield* readInOrder(file, stats, run);
}
