// The type of an entry in the table of calls, and the checks that the built-in ones share.
import type { Members } from '../../core/values.js';

/** What a callee may ask of the parser. */
export interface CallContext {
  readonly exact: boolean;
  /** The value of a literal in a raw argument. */
  readLiteral(text: string): unknown;
}

export interface Callee {
  /** The value of a call. It throws to refuse the arguments. */
  run(positional: unknown[], keywords: Map<string, unknown>, context: CallContext): unknown;
  /**
   * The index or keyword of an argument that is not a literal, such as `<class 'list'>`. `run` gets its source text.
   */
  readonly rawArgument?: number | string;
  /** Whether the name is a value even without parentheses. */
  readonly isConstant?: boolean;
  /** Whether a time zone among the arguments applies to a time without a date. */
  readonly lacksDate?: boolean;
}

export function expect(isValid: boolean, expected: string): asserts isValid {
  if (!isValid) throw new TypeError(`expected ${expected}`);
}

/** Binds arguments to parameters as Python does. Those after a `*` take only keywords. */
export function callee(signature: string, run: (named: Members, context: CallContext) => unknown): Callee {
  const names = signature.split(', ');
  const maxPositional = names.includes('*') ? names.indexOf('*') : names.length;
  const expected = `the arguments (${signature})`;
  return {
    run(positional, keywords, context) {
      expect(positional.length <= maxPositional, expected);
      const named: Members = {};
      for (const [i, value] of positional.entries()) named[names[i]] = value;
      for (const [name, value] of keywords) {
        expect(names.indexOf(name) >= positional.length, expected);
        named[name] = value;
      }
      return run(named, context);
    },
  };
}

export const constant = (value: unknown): Callee => ({ ...callee('*', () => value), isConstant: true });

export const isInteger = (value: unknown): value is number | bigint =>
  typeof value === 'bigint' || Number.isSafeInteger(value);

export function textOf(value: unknown, pattern: RegExp, expected: string): string {
  expect(typeof value === 'string' && pattern.test(value), expected);
  return value;
}
