// A subschema with its references resolved, and its verdict on a value, which TypeBox gives.
import { Compile, type XSchema } from 'typebox/schema';
import type { Members } from '../core/values.js';
import { mapSubschemas, type Schema } from './drafts.js';
import { isJSONObject } from './instance.js';

/** What is wrong with a value, or with its member at `key`: in words, or as a rule that says more. */
export type Reason = { key?: string | number } & ({ message: string } | { rule: SchemaRule; value: unknown });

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
  Record<'not' | 'if' | 'then' | 'else' | 'items' | 'contains' | 'propertyNames', SchemaRule> &
    Record<'additionalProperties' | 'unevaluatedProperties' | 'unevaluatedItems', SchemaRule> &
    Record<'allOf' | 'anyOf' | 'oneOf' | 'prefixItems', SchemaRule[]> &
    Record<'properties' | 'patternProperties' | 'dependentSchemas', Record<string, SchemaRule>>
>;

/** A verdict that took more checks than this is remembered. For a cheaper one, storing it costs more than it saves. */
const WORTH_REMEMBERING = 16;

let checks = 0;
let verdicts: Map<SchemaRule, Map<unknown, boolean>> | undefined;

/**
 * Runs `work`, which may check values that do not change meanwhile. Branches that each lead to the same rule for the
 * same value would take exponential time, so costly verdicts are remembered until it ends.
 */
export function rememberingVerdicts<Result>(work: () => Result): Result {
  const outer = verdicts;
  verdicts = undefined;
  checks = 0;
  try {
    return work();
  } finally {
    verdicts = outer;
  }
}

function remember(rule: SchemaRule, value: unknown, verdict: boolean): void {
  verdicts ??= new Map();
  verdicts.set(rule, (verdicts.get(rule) ?? new Map()).set(value, verdict));
}

/** An entry of TypeBox's `~refine` keyword, which calls `check`. For a failure, it reports whatever `error` returns. */
const refinement = (check: KeywordTest['check'], error = (_: unknown): unknown => ''): object => ({ check, error });

const hasOnly = (names: ReadonlySet<string>) => (value: unknown) => {
  if (isJSONObject(value)) for (const name in value) if (!names.has(name) && Object.hasOwn(value, name)) return false;
  return true;
};

/** A subschema in the terms of draft 2020-12. `link` fills it in, and it is compiled when it is first used. */
export class SchemaRule {
  /** The subschema as it was written, which messages quote. */
  readonly written: Schema;
  /** The keywords without subschemas that TypeBox checks. */
  assertions: Members = {};
  readonly tests: KeywordTest[] = [];
  readonly references: SchemaRule[] = [];
  applicators: Applicators = {};
  /** The keys of `properties`, and `patternProperties` compiled. */
  names: ReadonlySet<string> = new Set();
  patterns: [RegExp, SchemaRule][] = [];
  /** Whether `contains` counts for `unevaluatedItems`, as it does from 2020-12. */
  evaluatesContained = false;
  /** Whether it names a member such as `toString`, which TypeBox would find in every object. */
  namesInherited = false;
  private compiled: KeywordTest['check'] | undefined;

  constructor(written: Schema) {
    this.written = written;
  }

  readonly check = (value: unknown): boolean => {
    const known = verdicts?.get(this)?.get(value);
    const start = ++checks;
    if (known !== undefined) return known;
    this.compiled ??= this.compile();
    const verdict = this.compiled(this.view(value));
    if (checks - start > WORTH_REMEMBERING) {
      remember(this, value, verdict);
      checks = start;
    }
    return verdict;
  };

  /** The value as TypeBox is to see it. */
  view(value: unknown): unknown {
    return this.namesInherited && isJSONObject(value) ? Object.assign(Object.create(null), value) : value;
  }

  /** TypeBox's keywords of this level alone. A subschema that fails is reported as a `Reason`, not entered. */
  shallowSchema(): XSchema {
    return this.schemaWith((rule) => ({ '~refine': [refinement(rule.check, (value) => ({ rule, value }))] }));
  }

  private compile(): KeywordTest['check'] {
    const validator = Compile(this.inlinedSchema());
    return (value) => validator.Check(value);
  }

  /** Subschemas become one function. A reference is a call to `check`, where verdicts are remembered. */
  private inlinedSchema(): XSchema {
    if (typeof this.written === 'boolean') return this.written;
    const schema = this.schemaWith((rule) =>
      rule.namesInherited ? { '~refine': [refinement(rule.check)] } : rule.inlinedSchema(),
    );
    const calls = [...this.tests, ...this.references].map(({ check }) => refinement(check));
    if (schema.additionalProperties === false && this.names.size > ((schema.required as string[])?.length ?? 0)) {
      // Where some names are optional, TypeBox matches each key against a pattern, which takes several times as long.
      delete schema.additionalProperties;
      calls.push(refinement(hasOnly(this.names)));
    }
    return calls.length > 0 ? { ...schema, '~refine': calls } : schema;
  }

  private schemaWith(convert: (rule: SchemaRule) => XSchema): Members {
    // What is left out here is among the tests: see leftovers.ts.
    const { patternProperties, unevaluatedProperties, unevaluatedItems, ...rest } = this.applicators;
    if (this.patterns.length > 0) delete rest.additionalProperties;
    return { ...this.assertions, ...mapSubschemas(rest, (rule) => convert(rule as unknown as SchemaRule)) };
  }
}
