// A subschema with its references resolved, which TypeBox compiles into a check.
import { Compile, type XSchema } from 'typebox/schema';
import type { Members } from '../core/values.js';
import { mapSubschemas, type Schema } from './drafts.js';
import { isJSONObject } from './instance.js';

/** What is wrong with a value, or with its member at `key`: in words, or as a subschema that says more. */
export type Reason = { key?: string | number } & ({ message: string } | { subschema: Subschema; value: unknown });

/** A keyword that is checked outside TypeBox. */
export interface KeywordTest {
  readonly check: (value: unknown) => boolean;
  /** Called only for a value that fails. */
  readonly explain: (value: unknown) => Iterable<Reason>;
}

export const assertion = (message: string, check: KeywordTest['check']): KeywordTest => ({
  check,
  explain: () => [{ message }],
});

/** The keywords that hold subschemas, with the meanings that they have in 2020-12. */
export type Applicators = Partial<
  Record<'not' | 'if' | 'then' | 'else' | 'items' | 'contains' | 'propertyNames', Subschema> &
    Record<'additionalProperties' | 'unevaluatedProperties' | 'unevaluatedItems', Subschema> &
    Record<'allOf' | 'anyOf' | 'oneOf' | 'prefixItems', Subschema[]> &
    Record<'properties' | 'patternProperties' | 'dependentSchemas', Record<string, Subschema>>
>;

/** A result that took more checks than this is memoized. For a cheaper one, storing it costs more than it saves. */
const MEMO_THRESHOLD = 16;

let checks = 0;
let memo: Map<Subschema, Map<unknown, boolean>> | undefined;

/**
 * Runs `work`, which may check values that do not change meanwhile. Branches that each lead to the same subschema for
 * the same value would take exponential time, so costly results are memoized until it ends.
 */
export function withMemo<Result>(work: () => Result): Result {
  const outer = memo;
  memo = undefined;
  checks = 0;
  try {
    return work();
  } finally {
    memo = outer;
  }
}

function memoize(subschema: Subschema, value: unknown, isValid: boolean): void {
  memo ??= new Map();
  memo.set(subschema, (memo.get(subschema) ?? new Map()).set(value, isValid));
}

/** An entry of TypeBox's `~refine` keyword, which calls `check`. For a failure, it reports whatever `error` returns. */
const refinement = (check: KeywordTest['check'], error = (_: unknown): unknown => ''): object => ({ check, error });

const hasOnly = (names: ReadonlySet<string>) => (value: unknown) => {
  if (isJSONObject(value)) for (const name in value) if (!names.has(name) && Object.hasOwn(value, name)) return false;
  return true;
};

/** A subschema in the terms of draft 2020-12. `dereference` fills it in, and it is compiled when it is first used. */
export class Subschema {
  /** The keywords without subschemas that TypeBox checks. */
  assertions: Members = {};
  readonly tests: KeywordTest[] = [];
  readonly references: Subschema[] = [];
  applicators: Applicators = {};
  /** The keys of `properties`, and `patternProperties` compiled. */
  names: ReadonlySet<string> = new Set();
  patterns: [RegExp, Subschema][] = [];
  /** Whether `contains` counts for `unevaluatedItems`, as it does from 2020-12. */
  evaluatesContained = false;
  /** Whether it names a member such as `toString`, which TypeBox would find in every object. */
  hasInheritedName = false;
  private compiled: KeywordTest['check'] | undefined;

  /** @param source The subschema as it was written, which messages quote. */
  constructor(readonly source: Schema) {}

  readonly check = (value: unknown): boolean => {
    const known = memo?.get(this)?.get(value);
    const start = ++checks;
    if (known !== undefined) return known;
    this.compiled ??= this.compile();
    const isValid = this.compiled(this.view(value));
    if (checks - start > MEMO_THRESHOLD) {
      memoize(this, value, isValid);
      checks = start;
    }
    return isValid;
  };

  /** The value as TypeBox is to see it. */
  view(value: unknown): unknown {
    return this.hasInheritedName && isJSONObject(value) ? Object.assign(Object.create(null), value) : value;
  }

  /** TypeBox's keywords of this level alone. A subschema that fails is reported as a `Reason`, not entered. */
  shallowSchema(): XSchema {
    return this.schemaWith((subschema) => ({
      '~refine': [refinement(subschema.check, (value) => ({ subschema, value }))],
    }));
  }

  private compile(): KeywordTest['check'] {
    const validator = Compile(this.inlinedSchema());
    return (value) => validator.Check(value);
  }

  /** Subschemas become one function. A reference is a call to `check`, where results are memoized. */
  private inlinedSchema(): XSchema {
    if (typeof this.source === 'boolean') return this.source;
    const schema = this.schemaWith((subschema) =>
      subschema.hasInheritedName ? { '~refine': [refinement(subschema.check)] } : subschema.inlinedSchema(),
    );
    const calls = [...this.tests, ...this.references].map(({ check }) => refinement(check));
    if (schema.additionalProperties === false && this.names.size > ((schema.required as string[])?.length ?? 0)) {
      // Where some names are optional, TypeBox matches each key against a pattern, which takes several times as long.
      delete schema.additionalProperties;
      calls.push(refinement(hasOnly(this.names)));
    }
    return calls.length > 0 ? { ...schema, '~refine': calls } : schema;
  }

  private schemaWith(convert: (subschema: Subschema) => XSchema): Members {
    // What is left out here is among the tests: see additional-and-unevaluated.ts.
    const { patternProperties, unevaluatedProperties, unevaluatedItems, ...rest } = this.applicators;
    if (this.patterns.length > 0) delete rest.additionalProperties;
    return { ...this.assertions, ...mapSubschemas(rest, (subschema) => convert(subschema as unknown as Subschema)) };
  }
}
