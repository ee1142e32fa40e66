// A jq program as the editor of a file. The editor reads each document as the program's values, so that the parts which
// a result shares with its input keep their text.
import { RawNumber, spellFloat, writesAsInteger } from '../../core/numbers.js';
import { analyse } from '../analysis/analyse.js';
import { type CompileOptions, compile, type Program, type Stop } from '../engine.js';
import { spellNumber } from '../values/numbers.js';
import { VALUE_OPTIONS } from '../values/settings.js';
import { SpelledNumber, type Value } from '../values/value.js';
import type { Effects } from './program.js';

/** A new number as jq spells it, in a form that `dumps` writes the same. */
function convert(value: unknown): unknown {
  if (value instanceof SpelledNumber) return /\d/.test(value.text) ? new RawNumber(value.text) : value.value;
  if (typeof value !== 'number' || writesAsInteger(value)) return value;
  if (Number.isNaN(value)) return null;
  const text = spellNumber(value);
  return Number.isFinite(value) && text === spellFloat(value) ? value : new RawNumber(text);
}

const { exact, parseFloat: readFloat, parseConstant } = VALUE_OPTIONS;

export const JQ_VALUES = { reading: { exact, parseFloat: readFloat, parseConstant, signedZero: true }, convert };

const SORT_KEYS = 'walk(if type == "object" then . as $old | reduce keys[] as $key ({}; .[$key] = $old[$key]) end)';

/** The program has failed or halted, and `Effects` has been told. */
export class Stopped extends Error {
  constructor(readonly stop: Stop) {
    super(stop.kind);
  }
}

export class Rewriter {
  readonly callsInput: boolean;
  private readonly program: Program;
  private readonly sorter: Program | undefined;
  private file = '';
  private lineno: number | undefined;

  /** @throws JqError for a mistake in the program. */
  constructor(
    text: string,
    options: Omit<CompileOptions, 'host'>,
    sortsKeys: boolean,
    private readonly effects: Effects,
    tick = effects.tick,
  ) {
    const { debug, stderr } = effects;
    const host = { debug, stderr, tick, inputFilename: () => this.file, inputLineNumber: () => this.lineno ?? 0 };
    this.program = compile(text, { ...options, host });
    this.sorter = sortsKeys ? compile(SORT_KEYS, { host }) : undefined;
    this.callsInput = analyse(this.program.tree).callsInput;
  }

  /** @throws Stopped */
  results(input: unknown, file: string, lineno?: number): Value[] {
    this.file = file;
    this.lineno = lineno;
    const { sorter } = this;
    const results = this.run(this.program, input as Value);
    return sorter ? results.flatMap((result) => this.run(sorter, result)) : results;
  }

  private run(program: Program, input: Value): Value[] {
    const results: Value[] = [];
    const stop = program.attempt(input, (result) => void results.push(result));
    if (!stop) return results;
    if (stop.kind === 'error') this.effects.fail(stop.value, this.file, this.lineno);
    else this.effects.halt(stop.status, stop.value);
    throw new Stopped(stop);
  }
}
