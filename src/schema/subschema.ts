// A subschema with its references resolved, which TypeBox compiles into a check.
import { Compile, type XSchema } from 'typebox/schema';
import type { Members } from '../core/values.js';
import { mapSubschemas, type Schema } from './drafts.js';
import { isJSONObject } from './instance.js';

/** A keyword that is checked outside TypeBox. */
export interface KeywordTest {
  readonly check: (value: unknown) => boolean;
  /** Why a value fails. A keyword whose failures are those of its subschemas has none. */
  readonly message?: string | ((value: unknown) => string);
  /** The values of `const` or `enum`. */
  readonly allowed?: readonly unknown[];
}

export const assertion = (message: string, check: KeywordTest['check']): KeywordTest => ({ check, message });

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

/** An entry of TypeBox's `~refine` keyword, which calls `check`. */
const refinement = (check: KeywordTest['check']): object => ({ check, error: () => '' });

const hasOnly = (names: ReadonlySet<string>) => (value: unknown) => {
  if (isJSONObject(value)) for (const name in value) if (!names.has(name) && Object.hasOwn(value, name)) return false;
  return true;
};

/** A subschema in the terms of draft 2020-12. `dereference` fills it in, and it is compiled when it is first used. */
export class Subschema {
  /** The keywords without subschemas that TypeBox checks. */
  assertions: Members = {};
  types: string[] = [];
  readonly tests: KeywordTest[] = [];
  readonly references: Subschema[] = [];
  applicators: Applicators = {};
  /** The keys of `properties`, and `patternProperties` compiled. */
  names: ReadonlySet<string> = new Set();
  patterns: [RegExp, Subschema][] = [];
  /** The keywords with too many entries for TypeBox. They are among the tests. */
  wide: ReadonlySet<string> = new Set();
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

  get required(): string[] {
    return (this.assertions.required ?? []) as string[];
  }

  /** Whether `properties` or `patternProperties` covers a key. */
  declares(name: string): boolean {
    return this.names.has(name) || (this.patterns.length > 0 && this.patterns.some(([pattern]) => pattern.test(name)));
  }

  /** The subschemas that `properties`, `patternProperties` or `prefixItems` has for a member. */
  declaredFor(key: string | number): Subschema[] {
    const { properties = {}, prefixItems = [] } = this.applicators;
    if (typeof key === 'number') return prefixItems.slice(key, key + 1);
    const matching = this.patterns.filter(([pattern]) => pattern.test(key)).map(([, subschema]) => subschema);
    return this.names.has(key) ? [properties[key], ...matching] : matching;
  }

  /** The value as TypeBox is to see it. */
  private view(value: unknown): unknown {
    return this.hasInheritedName && isJSONObject(value) ? Object.assign(Object.create(null), value) : value;
  }

  private compile(): KeywordTest['check'] {
    const validator = Compile(this.inlinedSchema());
    return (value) => validator.Check(value);
  }

  /** Subschemas become one function. A reference is a call to `check`, where results are memoized. */
  private inlinedSchema(): XSchema {
    if (typeof this.source === 'boolean') return this.source;
    const keywords = this.typeBoxKeywords();
    const inline = (subschema: Subschema): XSchema =>
      subschema.hasInheritedName ? { '~refine': [refinement(subschema.check)] } : subschema.inlinedSchema();
    const schema = { ...keywords, ...mapSubschemas(keywords, (part) => inline(part as unknown as Subschema)) };
    const calls = [...this.tests, ...this.references].map(({ check }) => refinement(check));
    if (schema.additionalProperties === false && this.names.size > ((schema.required as string[])?.length ?? 0)) {
      // Where some names are optional, TypeBox matches each key against a pattern, which takes several times as long.
      delete schema.additionalProperties;
      calls.push(refinement(hasOnly(this.names)));
    }
    return calls.length > 0 ? { ...schema, '~refine': calls } : schema;
  }

  /** What is left out here is among the tests: see additional-and-unevaluated.ts and wide-keywords.ts. */
  private typeBoxKeywords(): Members {
    const { patternProperties, unevaluatedProperties, unevaluatedItems, ...rest } = this.applicators;
    const keywords: Members = { ...this.assertions, ...rest };
    for (const name of this.wide) delete keywords[name];
    if (this.patterns.length > 0 || this.wide.has('properties')) delete keywords.additionalProperties;
    if (this.wide.has('prefixItems')) delete keywords.items;
    return keywords;
  }
}
