// The list of values that a run of members or lines has yielded. An entry is a row of words: the value's start and
// end, the number of steps that lead to it, and two words a step: a key's start and end, or an index and -1.
import { Address } from '../../src/kernel/contract';
import { clearTape, ends } from './tape';

export const MAX_STEPS: i32 = 64;
/** The steps to the current value. They are stored at the end of the list's region. */
const STEPS: i32 = Address.End - 8 * MAX_STEPS;

export let matchesEnd: i32 = 0;
let keptMatches: i32 = 0;
let keptTape: i32 = 0;

export function startRun(): void {
  clearTape();
  matchesEnd = Address.Matches;
  keep();
}

/** Called after each whole member or line. @inline */
export function keep(): void {
  keptMatches = matchesEnd;
  keptTape = ends.tape;
}

/** Drops what an unfinished member or line has written. */
export function endRun(): void {
  matchesEnd = keptMatches;
  ends.tape = keptTape;
}

/** @inline */
export function setStep(depth: i32, first: i32, second: i32): void {
  store<i32>(STEPS + 8 * depth, first);
  store<i32>(STEPS + 8 * depth, second, 4);
}

/** Returns false if the list is full. @inline */
export function addMatch(start: i32, end: i32, steps: i32): bool {
  if (matchesEnd + 12 + 8 * steps > STEPS) return false;
  store<i32>(matchesEnd, start);
  store<i32>(matchesEnd, end, 4);
  store<i32>(matchesEnd, steps, 8);
  for (let i = 0; i < steps; i++) store<u64>(matchesEnd + 8 * i, load<u64>(STEPS + 8 * i), 12);
  matchesEnd += 12 + 8 * steps;
  return true;
}
