import { spawnSync } from 'node:child_process';
import { fromJson } from '../../src/jq/builtins/from-json.js';
import { compile, toJson } from '../../src/jq/engine.js';

export const parse = fromJson;

/** The outputs as compact JSON, and after them the error, if there is one, as `error: VALUE`. */
export function outcome(program, input = 'null', options = {}) {
  const lines = [];
  const stop = compile(program, options).run(parse(input), (output) => lines.push(toJson(output)));
  return stop ? [...lines, `${stop.kind}: ${toJson(stop.value ?? null)}`] : lines;
}

/** Pairs of a program and an input, each run by jq, in the form of `outcome`. One process runs a batch of them. */
export function outcomesOfJq(cases, batchSize = 100) {
  const outcomes = [];
  for (let start = 0; start < cases.length; start += batchSize) {
    const batch = cases.slice(start, start + batchSize);
    // A function for each, since jq limits the size of one.
    const definitions = batch.map(
      ([program], i) => `def case${i}: [try (input | (${program}\n) | tojson) catch "error: \\(tojson)"];`,
    );
    const args = ['-nc', `${definitions.join('\n')} ${batch.map((_, i) => `case${i}`).join(', ')}`];
    const input = batch.map(([, json = 'null']) => json).join('\n');
    const { stdout, stderr, status } = spawnSync('jq', args, {
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 120_000,
    });
    if (status === 0)
      outcomes.push(
        ...stdout
          .trimEnd()
          .split('\n')
          .map((line) => JSON.parse(line)),
      );
    else if (batch.length > 1) outcomes.push(...outcomesOfJq(batch, Math.ceil(batch.length / 10)));
    else outcomes.push([`jq failed: ${stderr}`]);
  }
  return outcomes;
}

/** For a few of the cases on which we and jq differ, the first output that does. */
export function disagreements(cases) {
  return outcomesOfJq(cases)
    .flatMap((theirs, i) => {
      const [program, input] = cases[i];
      const ours = outcome(program, input);
      const at = [...ours, undefined].findIndex((line, j) => line !== theirs[j]);
      return at < 0 ? [] : { program, input, ours: ours[at], jq: theirs[at] };
    })
    .sort((a, b) => a.program.length - b.program.length)
    .slice(0, 30);
}

/** A generated program can make a value of any size. */
export function isSmall([program, input]) {
  try {
    return Boolean(outcome(program, input, { maxSteps: 100_000, host: { input: () => null } }));
  } catch (error) {
    if (error.code === 'max-steps') return false;
    throw error;
  }
}
