// Times rivals that each have a process of their own, so that none shapes another's heap or compiled code.
import assert from 'node:assert/strict';
import { fork, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { takeTurns, timed } from './measure.js';

const ROUNDS = Number(process.env.ROUNDS ?? 11);
const WARM_UP_MS = 120;
const TURN_MS = 20;

/** The name of the rival that this process is, or undefined in the process that asks. */
export const rival = process.env.PYJSON_RIVAL;

/**
 * Runs in a rival's process. `prepare(job)` returns the `action` to time, and its `answer`: a string that must be
 * the same for all rivals.
 */
export function serve(prepare) {
  // The cores of a virtual machine differ in speed for minutes on end, so all rivals use one, where `taskset` exists.
  // This binds only the main thread. The collector and the compiler keep theirs.
  spawnSync('taskset', ['--pid', '--cpu-list', '0', `${process.pid}`]);
  let action;
  process.on('message', async ({ job }) => {
    if (job === undefined) return process.send(await timed(action, TURN_MS));
    const prepared = prepare(job);
    action = prepared.action;
    await timed(action, WARM_UP_MS);
    process.send(createHash('sha1').update(prepared.answer).digest('hex'));
  });
}

/** Keeps `malloc` from handing memory back. Page faults would otherwise slow native JSON up to tenfold, in some runs. */
const GLIBC_TUNABLES = `glibc.malloc.trim_threshold=${2 ** 30}:glibc.malloc.mmap_threshold=${2 ** 25}`;

const processes = new Map();

function ask(name, message) {
  if (!processes.has(name)) {
    const child = fork(process.argv[1], { env: { ...process.env, GLIBC_TUNABLES, PYJSON_RIVAL: name } });
    child.on('exit', (status) => assert.equal(status, 0, `${name} failed`));
    processes.set(name, child);
  }
  return new Promise((resolve) => processes.get(name).once('message', resolve).send(message));
}

/** The times of a job, by rival. Each rival runs the main script again, which must then call `serve`. */
export async function raceApart(names, job) {
  const answers = [];
  for (const name of names) answers.push(await ask(name, { job }));
  assert.equal(new Set(answers).size, 1, `${names.join(', ')} differ on ${job}`);
  return takeTurns(names, ROUNDS, (name) => ask(name, {}));
}

export function dismissRivals() {
  for (const child of processes.values()) child.disconnect();
  processes.clear();
}
