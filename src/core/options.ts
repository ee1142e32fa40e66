import { type Members, typeName } from './values.js';

/** What an option accepts, in words and as a test. */
export type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];
export type Rules = Readonly<Record<string, Rule>>;

export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
export const STRING: Rule = ['a string', (value) => typeof value === 'string'];
export const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];
export const LIMIT: Rule = [
  'a whole number from 0, or Infinity',
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
];
export const SCHEMA: Rule = [
  'a Standard Schema (for a JSON Schema, see pyjson/schema)',
  (value) => '~standard' in Object(value),
];

export const DEFAULT_MAX_DEPTH = 1000;
export const DEFAULT_MAX_INT_DIGITS = 4300;
export const DEFAULT_MAX_BYTES = 2 ** 30;

export const depthMessage = (maxDepth: number): string => `Nesting is deeper than maxDepth (${maxDepth})`;

/** No option does the job of these two: a hook sees only some of the values. */
const FOR_CALLBACKS = 'for a reviver or a replacer, use pyjson/compat';

function unknownOption(name: string, rules: Rules): TypeError {
  const folded = name.toLowerCase().replace(/[_-]/g, '');
  const known = Object.keys(rules);
  // `space` is what `JSON.stringify` calls it.
  const meant = known.find((option) => option.toLowerCase() === (folded === 'space' ? 'indent' : folded));
  const advice = meant ? `use ${meant}` : `the options are ${known.join(', ')}`;
  return new TypeError(`Unknown option ${name}: ${/^re(viver|placer)$/.test(folded) ? FOR_CALLBACKS : advice}`);
}

/** Throws a TypeError for a wrong option. With `cls`, unknown ones are left for the subclass to check. */
export function checkOptions(options: object, rules: Rules): void {
  if (typeof options !== 'object' || options === null) {
    // Null is the replacer of `JSON.stringify(value, null, 2)`.
    const advice = typeof options === 'function' || options === null ? `; ${FOR_CALLBACKS}` : '';
    throw new TypeError(`Options must be an object, not ${typeName(options)}${advice}`);
  }
  const given = options as Members;
  for (const name of Object.keys(given)) {
    const rule = rules[name];
    // `Object.hasOwn`, or destructuring the rule, would add a tenth to the time of a small call.
    if (Array.isArray(rule)) {
      const value = given[name];
      // Null is Python's None: the default.
      if (value != null && !rule[1](value)) throw new TypeError(`Option ${name} must be ${rule[0]}`);
    } else if (!(rules.cls && given.cls)) {
      throw unknownOption(name, rules);
    }
  }
}

/** The options that were given a value, without those that are named in `omitted`. */
export function givenOptions<Options extends object>(options: Options, ...omitted: string[]): Options {
  const given = Object.entries(options).filter(([name, value]) => value != null && !omitted.includes(name));
  return Object.fromEntries(given) as Options;
}
