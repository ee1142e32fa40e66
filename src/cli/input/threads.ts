// The main thread's side of Node's worker threads. worker.ts is the other.
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { type MessagePort, Worker } from 'node:worker_threads';
import type { StartThread } from '../../io/node/blocking-input.js';
import { wait } from '../../io/steps.js';
import type { Seekable, TransferOptions } from '../../io/types.js';
import type { SharedFile } from '../../query/input/rules.js';
import { AS_WORKER } from '../files.js';
import type { WorkerJob } from './reading.js';

/** With the main one. Each takes about 30 MB. */
const MAX_THREADS = 4;
/** The default would give each worker 48 MB for short-lived values. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 6 };

/** What a worker that reads ranges is started with. */
export interface Assignment extends WorkerJob {
  readonly fd: number;
  readonly ino: number;
  readonly size: number;
  readonly state: unknown;
}

/** Each thread reserves a gigabyte of addresses, and V8 aborts the whole process if `ulimit -v` refuses that. */
function mayStartThreads(): boolean {
  try {
    return !/^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'latin1'));
  } catch {
    return true;
  }
}

const startThread = (workerData: object, transferList?: MessagePort[]): Worker =>
  new Worker(new URL('./main.cjs', import.meta.url), {
    argv: [AS_WORKER],
    workerData,
    transferList,
    resourceLimits: RESOURCE_LIMITS,
  });

export const startDecompression: StartThread = (decompression) => {
  try {
    return mayStartThreads() ? startThread({ decompression }, [decompression.port]) : undefined;
  } catch {
    // Threads may be forbidden, as under Node's permission model.
    return undefined;
  }
};

/** Every thread is busy, so the reads block. */
export const seekable = (fd: number, size: number): Seekable => ({
  size,
  read: (buffer, position) => wait(readSync(fd, buffer, 0, buffer.length, position)),
  *close() {},
});

/** Functions cannot go to another thread. The worker fills in the settings that are left out. */
function cloneable({ verb, request }: WorkerJob): WorkerJob {
  const entries = Object.entries(request.rules.settings).filter(([, value]) => typeof value !== 'function');
  return { verb, request: { ...request, rules: { ...request.rules, settings: Object.fromEntries(entries) as never } } };
}

export function openShared(path: string, job: WorkerJob, transfer: TransferOptions): SharedFile | undefined {
  const workerCount = Math.min(availableParallelism(), MAX_THREADS) - 1;
  if (workerCount === 0 || !mayStartThreads()) return undefined;
  const fd = openSync(path, 'r');
  const { ino, size } = fstatSync(fd);
  return {
    ...seekable(fd, size),
    ...transfer,
    workerCount,
    startWorker: (state) => startThread({ ...cloneable(job), fd, ino, size, state } satisfies Assignment),
    close: () => wait(closeSync(fd)),
  };
}
