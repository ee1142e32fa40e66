// Reads and writes a path sequentially. A call on a pipe or a terminal may block for ever, and Node can neither cancel
// it nor exit during it. So with an abort signal they are opened non-blocking, and polled.
import { closeSync, constants, openSync, type Stats } from 'node:fs';
import { ignore, runAsync, type Steps, waitUnlessAborted } from '../steps.js';
import { type FileSystem, hasCode } from './file-system.js';

const { O_APPEND, O_NONBLOCK, O_RDONLY, O_RDWR, O_WRONLY } = constants;
const MAX_PAUSE_MS = 20;
const RELEASE_MS = 100;
/** Deno does not tell how much of a non-blocking write went through. A pipe takes PIPE_BUF bytes whole or not at all. */
const IS_DENO = 'Deno' in globalThis;
const PIPE_BUF = process.platform === 'linux' ? 4096 : 512;

/**
 * Retries a call while it fails with `code`: immediately while the other end is active, and with backoff as it idles.
 */
function* whenReady<Result>(
  fs: FileSystem,
  code: string,
  signal: AbortSignal,
  call: () => Steps<Result>,
): Steps<Result> {
  for (const start = Date.now(); ; ) {
    signal.throwIfAborted();
    try {
      return yield* call();
    } catch (error) {
      if (!hasCode(error, code)) throw error;
    }
    const pause = Math.min((Date.now() - start) >> 1, MAX_PAUSE_MS);
    if (pause > 0) yield* fs.pause(pause);
  }
}

/** An open file. With a `signal`, it is one that may stall. */
class Descriptor {
  private lastCall: Promise<number> | undefined;

  constructor(
    private readonly fs: FileSystem,
    private readonly fd: number,
    private readonly signal?: AbortSignal,
  ) {}

  read(buffer: Uint8Array): Steps<number> {
    return this.transfer(() => this.fs.call('read', this.fd, buffer, 0, buffer.length, null));
  }

  *write(bytes: Uint8Array): Steps {
    const most = IS_DENO && this.signal ? PIPE_BUF : bytes.length;
    for (let done = 0; done < bytes.length; ) {
      done += yield* this.transfer(() => this.fs.call('write', this.fd, bytes.subarray(done, done + most)));
    }
  }

  *close(): Steps {
    const closing = this.fs.call('close', this.fd);
    if (!this.signal?.aborted || !this.lastCall) return yield* closing;
    // The call may still be running, and the descriptor must not be reused before it ends.
    this.lastCall.finally(() => runAsync(closing)).catch(ignore);
  }

  private transfer(call: () => Steps<number>): Steps<number> {
    const { fs, signal } = this;
    if (!signal) return call();
    return whenReady(fs, 'EAGAIN', signal, () => {
      // Some descriptors block all the same, such as /dev/fd/N on macOS.
      this.lastCall = runAsync(call());
      return waitUnlessAborted(this.lastCall, signal);
    });
  }
}

/** Opens a FIFO once it has a writer. That takes a blocking call: after a non-blocking one, a FIFO without a writer reads as empty. */
function* waitForWriter(fs: FileSystem, path: string | URL, signal: AbortSignal): Steps<number> {
  signal.throwIfAborted();
  const opening = runAsync(fs.call('open', path, 'r'));
  try {
    return yield* waitUnlessAborted(opening, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    const closed = opening.then(closeSync).catch(ignore);
    try {
      // Opening the other end unblocks the call. It is done synchronously, since the whole thread pool may be blocked.
      const writer = openSync(path, O_RDWR | O_NONBLOCK);
      const released = closed.then(() => closeSync(writer));
      // Until then a real writer would mistake us for a reader. The call may be queued behind others, hence the limit.
      yield* waitUnlessAborted(released, AbortSignal.timeout(RELEASE_MS));
    } catch {}
    throw error;
  }
}

function* openFifo(fs: FileSystem, path: string | URL, stats: Stats, signal: AbortSignal): Steps<number> {
  const blocking = yield* waitForWriter(fs, path, signal);
  // Node cannot make a descriptor non-blocking, but it can open another, unless the name has gone meanwhile.
  const isThere = (yield* fs.attempt('stat', path))?.ino === stats.ino;
  const fd = isThere ? yield* fs.attempt('open', path, O_RDONLY | O_NONBLOCK) : undefined;
  if (fd === undefined) return blocking;
  yield* fs.attempt('close', blocking);
  return fd;
}

export function* openForReading(
  fs: FileSystem,
  path: string | URL,
  stats: Stats,
  signal: AbortSignal | undefined,
): Steps<Descriptor> {
  if (!signal || fs.isSync || stats.isFile()) return new Descriptor(fs, yield* fs.call('open', path, 'r'));
  const opening = stats.isFIFO() ? openFifo(fs, path, stats, signal) : fs.call('open', path, O_RDONLY | O_NONBLOCK);
  return new Descriptor(fs, yield* opening, signal);
}

export function* openForWriting(
  fs: FileSystem,
  path: string,
  stats: Stats | undefined,
  signal: AbortSignal | undefined,
): Steps<Descriptor> {
  if (!signal || fs.isSync || (IS_DENO && !stats?.isFIFO()))
    return new Descriptor(fs, yield* fs.call('open', path, 'a'));
  const open = (): Steps<number> => fs.call('open', path, O_WRONLY | O_APPEND | O_NONBLOCK);
  // ENXIO is how a FIFO says that it has no reader yet.
  return new Descriptor(fs, yield* stats?.isFIFO() ? whenReady(fs, 'ENXIO', signal, open) : open(), signal);
}
