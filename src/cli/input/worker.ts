// What the command does when it is started as a worker thread.
import { fstatSync } from 'node:fs';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { decodeSettings } from '../../decode/options.js';
import type { Plan } from '../../query/stages.js';
import { serve } from '../../query/threads/worker.js';
import { Exit } from '../exit.js';
import type { WorkerJob } from './reading.js';
import { type Assignment, seekable } from './threads.js';

const PLANNERS: Record<WorkerJob['verb'], () => Promise<(request: never) => Plan<unknown>>> = {
  query: async () => (await import('../query/plan.js')).planFor,
  jq: async () => (await import('../jq/plan.js')).planInWorker,
};

export async function work(): Promise<Exit> {
  if ('decompression' in workerData) {
    await (await import('../../io/node/blocking-input.js')).serveDecompression(workerData.decompression);
    return Exit.Success;
  }
  const { verb, request, fd, ino, size, state }: Assignment = workerData;
  // Some runtimes give each thread descriptors of its own. The main thread then does all the work.
  if (fstatSync(fd).ino !== ino) return Exit.Invalid;
  const planFor = await PLANNERS[verb]();
  const rules = { ...request.rules, settings: decodeSettings(request.rules.settings) };
  serve(parentPort as MessagePort, planFor({ ...request, rules } as never), state, seekable(fd, size));
  return Exit.Success;
}
