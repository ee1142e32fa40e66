// A subschema with its references resolved, and the engine's verdict on a value. The engine is TypeBox.
import { Compile, type XSchema } from 'typebox/schema';
import type { Members } from '../core/values.js';
import { mapSubschemas, type Schema } from './drafts.js';
import { isObject } from './stand-in.js';

/** What is wrong with a value, or with its member at `key`: in words, or as a rule that says more. */
export type Finding = { key?: string | number } & ({ message: string } | { rule: Rule; value: unknown });

/** A keyword that is checked outside the engine. */
export interface Test {
  readonly check: (value: unknown) => boolean;
  /** Called only for a value that fails. */
  readonly explain: (value: unknown) => Iterable<Finding>;
}

export const assertion = (message: string, check: Test['check']): Test => ({ check, explain: () => [{ message }] });

/** The keywords that hold subschemas, with the meanings that they have in 2020-12. */
export type Applicators = Partial<
  Record<'not' | 'if' | 'then' | 'else' | 'items' | 'contains' | 'propertyNames', Rule> &
    Record<'additionalProperties' | 'unevaluatedProperties' | 'unevaluatedItems', Rule> &
    Record<'allOf' | 'anyOf' | 'oneOf' | 'prefixItems', Rule[]> &
    Record<'properties' | 'patternProperties' | 'dependentSchemas', Record<string, Rule>>
>;

/** A verdict that took more checks than this is remembered. Remembering each would cost more than most take. */
const WORTH_REMEMBERING = 16;

let checks = 0;
let verdicts: Map<Rule, Map<unknown, boolean>> | undefined;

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

function remember(rule: Rule, value: unknown, verdict: boolean): void {
  verdicts ??= new Map();
  verdicts.set(rule, (verdicts.get(rule) ?? new Map()).set(value, verdict));
}

/** The engine's way to call out. It passes on whatever `error` returns. */
const refinement = (check: Test['check'], error = (_: unknown): unknown => ''): object => ({ check, error });

export class Rule {
  /** The subschema as it was written, which messages quote. */
  readonly source: Schema;
  /** The keywords without subschemas that the engine checks. */
  assertions: Members = {};
  readonly tests: Test[] = [];
  readonly references: Rule[] = [];
  applicators: Applicators = {};
  /** The keys of `properties`, and `patternProperties` compiled. */
  names: ReadonlySet<string> = new Set();
  patterns: [RegExp, Rule][] = [];
  /** Whether `contains` counts for `unevaluatedItems`, as it does from 2020-12. */
  evaluatesContained = false;
  /** Whether it names a member such as `toString`, which the engine would find in every object. */
  namesInherited = false;
  private compiled: Test['check'] | undefined;

  constructor(source: Schema) {
    this.source = source;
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

  /** The value as the engine is to see it. */
  view(value: unknown): unknown {
    return this.namesInherited && isObject(value) ? Object.assign(Object.create(null), value) : value;
  }

  /** The engine's keywords of this level alone. A subschema that fails is reported as a `Finding`, not entered. */
  shallowSchema(): XSchema {
    return this.schemaWith((rule) => ({ '~refine': [refinement(rule.check, (value) => ({ rule, value }))] }));
  }

  private compile(): Test['check'] {
    const validator = Compile(this.wholeSchema());
    return (value) => validator.Check(value);
  }

  /** Subschemas become one function. A reference is a call to `check`, where verdicts are remembered. */
  private wholeSchema(): XSchema {
    if (typeof this.source === 'boolean') return this.source;
    const schema = this.schemaWith((rule) =>
      rule.namesInherited ? { '~refine': [refinement(rule.check)] } : rule.wholeSchema(),
    );
    const calls = [...this.tests, ...this.references].map(({ check }) => refinement(check));
    return calls.length > 0 ? { ...schema, '~refine': calls } : schema;
  }

  private schemaWith(convert: (rule: Rule) => XSchema): Members {
    // What is left out here is among the tests: see leftovers.ts.
    const { patternProperties, unevaluatedProperties, unevaluatedItems, ...rest } = this.applicators;
    if (this.patterns.length > 0) delete rest.additionalProperties;
    return { ...this.assertions, ...mapSubschemas(rest, (rule) => convert(rule as unknown as Rule)) };
  }
}
