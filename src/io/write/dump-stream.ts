import { checkOptions } from '../../core/options.js';
import type { Given, NoOptions } from '../../core/types.js';
import { webGlobal } from '../../core/web-globals.js';
import { runAsync, type Steps, waitUnlessAborted } from '../steps.js';
import { DUMP_RULES, type DumpOptions } from './dump.js';
import { Exporter } from './exporter.js';
import { releaseUnreached } from './lazy-values.js';

/** The source of a web stream. It is also the encoder's sink, and pauses it after each chunk until the next pull. */
class ChunkSource {
  private readonly exporter: Exporter;
  private readonly signal: AbortSignal | undefined;
  private readonly stop = new AbortController();
  private controller!: ReadableStreamDefaultController<Uint8Array>;
  private running: Promise<void> | undefined;
  private resume: (() => void) | undefined;
  private readonly onAbort = (): Promise<void> => this.cancel(this.signal?.reason);

  constructor(
    private readonly value: unknown,
    options: DumpOptions,
  ) {
    this.signal = options.signal;
    this.exporter = new Exporter({ ...options, signal: this.stop.signal }, false);
  }

  start(controller: ReadableStreamDefaultController<Uint8Array>): void {
    this.controller = controller;
    if (this.signal?.aborted) this.onAbort();
    else this.signal?.addEventListener('abort', this.onAbort);
  }

  pull(): void {
    this.running ??= runAsync(this.run());
    this.resume?.();
  }

  async cancel(reason: unknown): Promise<void> {
    this.stop.abort(reason);
    this.pull();
    await this.running;
  }

  write(bytes: Uint8Array): Steps {
    const asked = new Promise<void>((resolve) => {
      this.resume = resolve;
    });
    this.controller.enqueue(bytes.slice());
    return waitUnlessAborted(asked, this.stop.signal);
  }

  private *run(): Steps {
    const { exporter, controller } = this;
    try {
      this.stop.signal.throwIfAborted();
      yield* exporter.writeDocument(yield* exporter.prepare(this.value), this);
      controller.close();
    } catch (error) {
      controller.error(error);
      // Whoever holds the stream has no other way to release what is in the value.
      yield Promise.allSettled([exporter.released, releaseUnreached(this.value)]);
    } finally {
      this.signal?.removeEventListener('abort', this.onAbort);
    }
  }
}

/**
 * The text of a value as a web stream of UTF-8, made only as it is read. An iterator in the value is written as an
 * array, and is released if the stream is cancelled. An error in encoding is an error of the stream.
 * @example new Response(dumpStream({ rows: cursor }), { headers: { 'content-type': 'application/json' } })
 */
export function dumpStream<Options = NoOptions>(
  value: unknown,
  options?: Given<Options, DumpOptions>,
): ReadableStream<Uint8Array>;
export function dumpStream(value: unknown, options: DumpOptions = {}): ReadableStream<Uint8Array> {
  checkOptions(options, DUMP_RULES);
  const Stream = webGlobal('ReadableStream', 'stream/web');
  return new Stream(new ChunkSource(value, options), { highWaterMark: 0 });
}
