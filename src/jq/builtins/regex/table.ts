// The builtins that take a regular expression, and how each takes its flags.
import { operandsOf } from '../../evaluate/context.js';
import { collect, type Emit, product } from '../../evaluate/filter.js';
import { literal } from '../../syntax/tree.js';
import { add } from '../../values/operators.js';
import { raise, typeOf, type Value } from '../../values/value.js';
import { type Builtin, type Builtins, emitting, pure } from '../define.js';
import { captures, matches, scan, splits, substitute, test } from './matching.js';

type Search = (input: Value, pattern: Value, flags: Value) => Value[];

/** A single argument is a pattern, or an array of a pattern and flags. */
function unpacked(arg: Value): [Value, Value] {
  if (typeof arg === 'string') return [arg, null];
  return Array.isArray(arg) && arg.length > 0
    ? [arg[0], arg[1] ?? null]
    : raise(`${typeOf(arg)} not a string or array`);
}

function giveAll(outputs: Value[], emit: Emit): Value | undefined {
  for (let i = 0; i < outputs.length - 1; i++) emit(outputs[i]);
  return outputs.at(-1);
}

/** A constant pattern without flags has at most one match, which keeps the expression around it a plain function. */
const withOneArgument =
  (search: Search): Builtin =>
  (values, arg) =>
    (arg.type === 'literal' && typeof arg.value === 'string'
      ? pure((input, pattern) => search(input, pattern, null)[0])
      : emitting((input, emit, value) => giveAll(search(input, ...unpacked(value)), emit)))(values, arg);

const withFlagsFirst =
  (search: Search): Builtin =>
  (values, pattern, flags) =>
    emitting((input, emit, given, source) => giveAll(search(input, source, given), emit))(values, flags, pattern);

const everywhere = (search: Search): Builtin =>
  emitting((input, emit, pattern, flags = null) => giveAll(search(input, pattern, flags), emit));

const globalSplits: Search = (input, pattern, flags) => splits(input, pattern, add(flags, 'g'));
const globalScan: Search = (input, pattern, flags) => scan(input, pattern, add('g', flags));

const substitution =
  (isGlobal: boolean): Builtin =>
  (values, pattern, replacement, flags = literal(null)) => {
    const { run, emits } = values.compile(replacement);
    return product(operandsOf(values, [pattern, flags]), emits, ([source, given], input, env, emit: Emit) =>
      giveAll(
        substitute(input, source, isGlobal ? add(given, 'g') : given, (groups) => collect(run, groups, env)),
        emit,
      ),
    );
  };

export const REGEX: Builtins = {
  'test/1': pure((input, arg) => (typeof arg === 'string' ? test(input, arg, null) : test(input, ...unpacked(arg)))),
  'test/2': pure(test),
  'match/1': withOneArgument(matches),
  'match/2': withFlagsFirst(matches),
  'capture/1': withOneArgument(captures),
  'capture/2': withFlagsFirst(captures),
  'scan/1': everywhere(globalScan),
  'scan/2': everywhere(globalScan),
  'splits/1': everywhere(globalSplits),
  'splits/2': everywhere(globalSplits),
  'split/2': (values, ...args) =>
    product(operandsOf(values, args), false, ([pattern, flags], input) => globalSplits(input, pattern, flags)),
  'sub/2': substitution(false),
  'sub/3': substitution(false),
  'gsub/2': substitution(true),
  'gsub/3': substitution(true),
};
