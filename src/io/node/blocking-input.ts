// An input whose reads block, for a caller that cannot wait for a promise. Node decompresses a stream only
// asynchronously, so a worker thread does that while the caller waits for its chunks.
import { closeSync, readSync } from 'node:fs';
import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { Char } from '../../core/chars.js';
import { JSONDecodeError, placeOf } from '../../core/errors.js';
import { concat, NO_BYTES } from '../../stream/utf8.js';
import { compressionOf, MAGIC_BYTES } from '../compression.js';
import { decompressed } from '../read/detect-compression.js';
import { Input } from '../read/input.js';
import { runAsync, type Steps, wait } from '../steps.js';
import { TimeSlice } from '../time-slice.js';
import { READ_BYTES, type Reader, type TransferOptions } from '../types.js';
import { hasCode } from './file-system.js';
import { untilReady } from './until-ready.js';

/** Indexes of the counters that both threads see. */
const SENT = 0;
const TAKEN = 1;
const MAX_CHUNKS_AHEAD = 32;
const START_MS = 60_000;

export interface Decompression {
  readonly fd: number;
  /** What has already been read from it. */
  readonly head: Uint8Array;
  readonly port: MessagePort;
  readonly counters: Int32Array;
}

/** The first message is empty, and says that the thread has started. */
interface Message {
  readonly chunk?: Uint8Array;
  /** How many compressed bytes have been read. */
  readonly count?: number;
  /** An error loses its fields on the way to another thread, so they are sent as data. */
  readonly failure?: {
    readonly msg: string;
    readonly details?: Pick<JSONDecodeError, 'code' | 'hint'> & { place: ReturnType<typeof placeOf> };
  };
}

function* chunksOf(fd: number, head: Uint8Array = NO_BYTES): Generator<Uint8Array, undefined> {
  const buffer = new Uint8Array(READ_BYTES);
  const read = (): number => readSync(fd, buffer, 0, buffer.length, null);
  if (head.length > 0) yield head;
  try {
    for (let count = untilReady(read); count > 0; count = untilReady(read)) yield buffer.subarray(0, count);
  } catch (error) {
    // Windows ends a pipe with an error.
    if (!hasCode(error, 'EOF')) throw error;
  }
}

/** The worker thread's part. */
export async function serveDecompression({ fd, head, port, counters }: Decompression): Promise<void> {
  const send = (message: Message): void => {
    port.postMessage(message);
    const sent = Atomics.add(counters, SENT, 1) + 1;
    Atomics.notify(counters, SENT);
    for (
      let taken = Atomics.load(counters, TAKEN);
      sent - taken > MAX_CHUNKS_AHEAD;
      taken = Atomics.load(counters, TAKEN)
    )
      Atomics.wait(counters, TAKEN, taken);
  };
  let count = 0;
  const onProgress = (bytes: number): void => {
    count = bytes;
  };
  send({});
  try {
    const input = await runAsync(Input.open(chunksOf(fd, head), false, { onProgress }, { always: true }));
    for (let chunk = await runAsync(input.read()); chunk; chunk = await runAsync(input.read()))
      send({ chunk: new Uint8Array(chunk as Uint8Array), count });
    send({});
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) return send({ failure: { msg: (error as Error).message } });
    send({ failure: { msg: error.msg, details: { code: error.code, hint: error.hint, place: placeOf(error) } } });
  }
}

/** Starts a thread that calls `serveDecompression`, or returns undefined if there can be none. */
export type StartThread = (decompression: Decompression) => Worker | undefined;

function threadedReader(
  fd: number,
  head: Uint8Array,
  size: number | undefined,
  start: StartThread,
): Reader | undefined {
  const { port1, port2: port } = new MessageChannel();
  const counters = new Int32Array(new SharedArrayBuffer(8));
  const thread = start({ fd, head, port, counters });
  if (!thread) return undefined;
  thread.unref();
  let count = 0;
  const receive = (timeout = Infinity): Message => {
    if (Atomics.wait(counters, SENT, Atomics.load(counters, TAKEN), timeout) === 'timed-out')
      throw new Error('The thread that decompresses the input has not started');
    Atomics.add(counters, TAKEN, 1);
    Atomics.notify(counters, TAKEN);
    return receiveMessageOnPort(port1)?.message;
  };
  receive(START_MS);
  return {
    read() {
      const { chunk, count: read = count, failure } = receive();
      count = read;
      if (failure?.details) throw new JSONDecodeError(failure.msg, '', failure.details.place.pos, failure.details);
      if (failure) throw new Error(failure.msg);
      return wait(chunk);
    },
    progress: () => [count, size],
    close: () => wait(void thread.terminate()),
  };
}

/** Reads an open file, and closes it in the end unless it is standard input. Without a thread, an archive is held whole. */
export function* openBlocking(
  fd: number,
  size: number | undefined,
  options: TransferOptions & { maxBytes: number },
  start: StartThread,
): Steps<Input> {
  const chunks = chunksOf(fd);
  let head: Uint8Array = NO_BYTES;
  // A short line from a terminal does not wait for more.
  for (let isMore = true; isMore && head.length < MAGIC_BYTES && !head.includes(Char.Newline); ) {
    const { value } = chunks.next();
    isMore = value !== undefined;
    head = concat(head, value ?? NO_BYTES);
  }
  const unread = [head];
  const close = (): Steps => wait(fd > 0 ? closeSync(fd) : undefined);
  const plain: Reader = { size, read: () => wait(unread.pop() ?? chunks.next().value), close };
  const threaded = compressionOf(head) && threadedReader(fd, head, size, start);
  if (!threaded)
    return new Input(
      yield* decompressed(
        plain,
        undefined,
        { always: true, maxBytes: options.maxBytes },
        new TimeSlice(undefined, true),
      ),
      true,
      options,
    );
  return new Input(
    {
      ...threaded,
      *close() {
        yield* threaded.close();
        yield* close();
      },
    },
    true,
    options,
  );
}
