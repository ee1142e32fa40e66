// The builtins that reach outside the program. Each does so only through the `Host`.
import type { Host } from '../evaluate/context.js';
import { forEach, generator, single } from '../evaluate/filter.js';
import { spend } from '../values/budget.js';
import { toDouble } from '../values/numbers.js';
import { refuse } from '../values/to-json.js';
import { isNumeric, raise, type Value } from '../values/value.js';
import { type Builtin, type Builtins, type PathBuiltin, pure } from './define.js';

/** Thrown by `halt`, which has no value, and by `halt_error`. Nothing in a program catches it. */
export class Halt {
  constructor(
    readonly status: number,
    readonly value?: Value,
  ) {}
}

function halt(status: Value, value?: Value): never {
  if (!isNumeric(status)) return refuse(value ?? null, 'halt_error/1: number required');
  throw new Halt(Math.trunc(toDouble(status)), value);
}

const fromHost =
  (ask: (host: Host) => Value): Builtin =>
  ({ context }) =>
    single(() => ask(context.host));

const reporting =
  (sink: 'debug' | 'stderr'): PathBuiltin =>
  (mode, message = { type: 'identity' }) => {
    const { run } = mode.operand(message);
    const { host } = mode.context;
    return single((input, env) => {
      forEach(run, input, env, (value) => host[sink]?.(value));
      return input;
    });
  };

export const REPORTERS: Record<string, PathBuiltin> = {
  'debug/0': reporting('debug'),
  'debug/1': reporting('debug'),
  'stderr/0': reporting('stderr'),
};

export const HOST: Builtins = {
  'input/0': fromHost((host) => {
    const input = host.input?.();
    return input === undefined ? raise('break') : input;
  }),
  'inputs/0': ({ context: { host } }) =>
    generator((_input, _env, emit) => {
      for (let input = host.input?.(); input !== undefined; input = host.input?.()) {
        spend(1);
        emit(input);
      }
      return undefined;
    }),
  'input_filename/0': fromHost((host) => host.inputFilename?.() ?? null),
  'input_line_number/0': fromHost((host) => host.inputLineNumber?.() ?? 0),
  'env/0': ({ context }) => single(() => context.environment()),
  'now/0': pure(() => Date.now() / 1000),
  'halt/0': pure(() => halt(0)),
  'halt_error/0': pure((input) => halt(5, input)),
  'halt_error/1': pure((input, status) => halt(status, input)),
  'have_decnum/0': pure(() => true),
  'have_literal_numbers/0': pure(() => true),
  'get_search_list/0': pure(() => []),
  'get_jq_origin/0': pure(() => null),
  'get_prog_origin/0': pure(() => null),
  'modulemeta/0': pure((name) =>
    raise(typeof name === 'string' ? `module not found: ${name}` : 'modulemeta input module name must be a string'),
  ),
};
