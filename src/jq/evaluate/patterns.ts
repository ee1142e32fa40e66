// Destructuring: the patterns after `as`, and their alternatives.
import type { Pattern, Patterns } from '../syntax/tree.js';
import { index } from '../values/access.js';
import { running } from '../values/budget.js';
import { Raised, type Value } from '../values/value.js';
import type { Context } from './context.js';
import { type Emit, Env, type Filter, flush, NO_EMIT } from './filter.js';

export interface Matcher {
  /** For patterns that match in at most one way: the environment with their variables. */
  readonly only?: (value: Value, env: Env) => Env | undefined;
  /** Calls `body` for each way in which they match, and gives the outputs of those calls. */
  each<Out>(value: Value, env: Env, emit: Emit<Out>, body: (env: Env) => Out | undefined): Out | undefined;
}

/** A pattern is a list of lookups. Lookup `i` takes a member of part `parent`, and gives part `i + 1`. Part 0 is the whole. */
interface Plan {
  readonly lookups: { readonly parent: number; readonly key: Filter }[];
  /** The part that each variable gets, if this pattern has it. */
  readonly parts: (number | undefined)[];
}

function planOf(context: Context, root: Pattern, { variables }: Patterns): Plan {
  const plan: Plan = { lookups: [], parts: variables.map(() => undefined) };
  // Of a repeated variable, the first lookup counts.
  function add({ variable, members }: Pattern, part: number): void {
    if (variable) plan.parts[variables.indexOf(variable)] ??= part;
    for (const { key, pattern } of members)
      add(pattern, plan.lookups.push({ parent: part, key: context.values.compile(key) }));
  }
  add(root, 0);
  return plan;
}

function environmentOf({ parts }: Plan, values: Value[], outer: Env): Env {
  let env = outer;
  for (const part of parts) env = new Env(env, part === undefined ? null : values[part]);
  return env;
}

/** Returns the last match, and emits those before it. */
function match(plan: Plan, start: number, values: Value[], env: Env, emit: Emit<Env>): Env | undefined {
  for (let i = start; i < plan.lookups.length; i++) {
    const { parent, key } = plan.lookups[i];
    const last = key.run(values[parent], env, key.emits ? resume(plan, i, values, env, emit) : NO_EMIT);
    if (last === undefined) return undefined;
    values[i + 1] = index(values[parent], last);
  }
  return environmentOf(plan, values, env);
}

const resume =
  (plan: Plan, i: number, values: Value[], env: Env, emit: Emit<Env>): Emit =>
  (key) => {
    values[i + 1] = index(values[plan.lookups[i].parent], key);
    flush(match(plan, i + 1, values, env, emit), emit);
  };

function onlyMatch([plan, other]: Plan[]): Matcher['only'] {
  if (other || plan.lookups.some(({ key }) => key.emits)) return undefined;
  if (plan.lookups.length === 0) return (value, env) => new Env(env, value);
  return (value, env) => match(plan, 0, [value], env, NO_EMIT);
}

export function compilePatterns(context: Context, patterns: Patterns): Matcher {
  const plans = patterns.alternatives.map((pattern) => planOf(context, pattern, patterns));
  const final = plans[plans.length - 1];
  return {
    only: onlyMatch(plans),
    each(value, env, emit, body) {
      const { budget } = running;
      const { depth } = budget;
      const visit: Emit<Env> = (inner) => flush(body(inner), emit);
      for (let i = 0; i < plans.length - 1; i++) {
        // As in jq, an error in what follows the whole expression also moves on to the next alternative.
        try {
          flush(match(plans[i], 0, [value], env, visit), visit);
          return undefined;
        } catch (thrown) {
          if (!(thrown instanceof Raised)) throw thrown;
          budget.depth = depth;
        }
      }
      const last = match(final, 0, [value], env, visit);
      return last && body(last);
    },
  };
}
