// Turns documents of any draft into rules, which all have the meanings of 2020-12.
import type { Members } from '../core/values.js';
import type { Documents, Located, Resource } from './registry.js';
import { isOnlyReference, keywordsOf, mapSubschemas, type Schema } from './drafts.js';
import { equalityTests } from './equality.js';
import { formatTests } from './formats.js';
import { leftoverTests } from './additional-and-unevaluated.js';
import { numberTests, typeBoxTypes } from './numbers.js';
import { assertion, SchemaRule } from './subschema.js';
import { type Numeric, spellNumeric } from './instance.js';
import { resolveUri } from './uris.js';

const COUNTS = ['Length', 'Items', 'Contains', 'Properties'].flatMap((name) => [`min${name}`, `max${name}`]);

const countOf = (count: unknown): number => Number(spellNumeric(count as Numeric));

/**
 * The outermost dynamic anchor of each name on the way to a subschema. A subschema has a rule for each scope in which
 * it is reached, so a `$dynamicRef` is resolved before any value is seen.
 */
interface Scope {
  readonly anchors: ReadonlyMap<string, Located>;
  readonly rules: Map<Schema, SchemaRule>;
}

/** Patterns such as `\-` are common, and are valid ECMA-262 only without the `u` flag. */
function regExp(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}

/** The keywords that apply to a value, as 2020-12 spells them. */
function modernKeywords(schema: Members, { draft }: Resource): Members {
  if (isOnlyReference(schema, draft)) return { $ref: schema.$ref };
  const { $defs, definitions, contentSchema, dependencies, additionalItems, ...keywords } = keywordsOf(schema, draft);
  if (Array.isArray(keywords.items)) Object.assign(keywords, { prefixItems: keywords.items, items: additionalItems });
  if (Array.isArray(keywords.prefixItems) && keywords.items === false) {
    // One issue for the array says more than one for each extra item.
    const maxItems = Math.min(keywords.prefixItems.length, countOf(keywords.maxItems ?? Infinity));
    Object.assign(keywords, { maxItems, items: undefined });
  }
  for (const [bound, exclusive] of Object.entries({ minimum: 'exclusiveMinimum', maximum: 'exclusiveMaximum' })) {
    if (keywords[exclusive] === true) Object.assign(keywords, { [exclusive]: keywords[bound], [bound]: undefined });
  }
  if (dependencies) {
    const entries = Object.entries(dependencies);
    const split = {
      dependentRequired: Object.fromEntries(entries.filter(([, needed]) => Array.isArray(needed))),
      dependentSchemas: Object.fromEntries(entries.filter(([, needed]) => !Array.isArray(needed))),
    };
    // From 2019-09 a schema may have the old keyword beside the new ones.
    if (draft.version < 2019) Object.assign(keywords, split);
    else keywords.allOf = [...((keywords.allOf ?? []) as Schema[]), split];
  }
  return Object.fromEntries(Object.entries(keywords).filter(([, value]) => value !== undefined));
}

/** The keywords without subschemas that TypeBox checks. */
function assertionsOf(keywords: Members): Members {
  const { type, pattern, required, dependentRequired } = keywords;
  const assertions: Members = { required, dependentRequired };
  if (type !== undefined) assertions.type = typeBoxTypes(type);
  if (pattern !== undefined) assertions.pattern = regExp(pattern as string);
  for (const name of COUNTS) if (name in keywords) assertions[name] = countOf(keywords[name]);
  return assertions;
}

function memberNames({ required = [], properties, dependentRequired = {}, dependentSchemas }: Members): string[] {
  const keys = [properties, dependentSchemas].flatMap((members) => Object.keys(members ?? {}));
  return [keys, required, Object.entries(dependentRequired as Members)].flat(3) as string[];
}

class Linker {
  private readonly documents: Documents;
  private readonly formats: boolean;
  private readonly scopes = new Map<string, Scope>();
  /** Rules are filled in from a list, because a chain of references can be longer than the stack. */
  private readonly unfilled: [SchemaRule, Located, Scope][] = [];

  constructor(documents: Documents, formats: boolean) {
    this.documents = documents;
    this.formats = formats;
  }

  link(): SchemaRule {
    const main = this.ruleFor(this.documents.main, { anchors: new Map(), rules: new Map() });
    for (const [rule, located, scope] of this.unfilled) this.fill(rule, located, scope);
    return main;
  }

  private ruleFor(located: Located, outer: Scope): SchemaRule {
    const scope = this.enter(located.resource, outer);
    let rule = scope.rules.get(located.schema);
    if (!rule) {
      rule = new SchemaRule(located.schema);
      scope.rules.set(located.schema, rule);
      this.unfilled.push([rule, located, scope]);
    }
    return rule;
  }

  private enter(resource: Resource, outer: Scope): Scope {
    const added = [...resource.dynamicAnchors].filter(([name]) => !outer.anchors.has(name));
    if (added.length === 0) return outer;
    const anchors = new Map(outer.anchors);
    for (const [name, schema] of added) anchors.set(name, { schema, resource });
    const key = [...anchors].map(([name, { resource }]) => `${resource.uri}#${name}`).sort();
    const scope = this.scopes.get(`${key}`) ?? { anchors, rules: new Map() };
    this.scopes.set(`${key}`, scope);
    return scope;
  }

  private fill(rule: SchemaRule, located: Located, scope: Scope): void {
    const { schema, resource } = located;
    if (schema === false) rule.tests.push(assertion('boolean schema is false', () => false));
    if (typeof schema === 'boolean') return;
    this.documents.vet(located);
    const keywords = modernKeywords(schema, resource);
    for (const name of ['$ref', '$dynamicRef', '$recursiveRef']) {
      const reference = keywords[name];
      if (reference === undefined) continue;
      if (typeof reference !== 'string') throw new TypeError(`${name} must be a string`);
      const target = this.documents.resolve(reference, resource);
      const [, anchor] = resolveUri(reference);
      const isDynamic = name !== '$ref' && target.resource.dynamicAnchors.get(anchor) === target.schema;
      rule.references.push(this.ruleFor((isDynamic && scope.anchors.get(anchor)) || target, scope));
    }
    rule.assertions = assertionsOf(keywords);
    rule.applicators = mapSubschemas(keywords, (part) => this.ruleFor(this.documents.locate(part, resource), scope));
    const { properties = {}, patternProperties = {} } = rule.applicators;
    rule.names = new Set(Object.keys(properties));
    rule.patterns = Object.entries(patternProperties).map(([pattern, part]) => [regExp(pattern), part]);
    rule.evaluatesContained = resource.draft.version >= 2020;
    rule.namesInherited = memberNames(keywords).some((name) => name in Object.prototype);
    rule.tests.push(
      ...equalityTests(keywords),
      ...numberTests(keywords),
      ...(this.formats ? formatTests(keywords) : []),
      ...leftoverTests(rule),
    );
  }
}

/** The rule of the main document. @throws TypeError if a schema that it can reach is invalid. */
export const link = (documents: Documents, formats: boolean): SchemaRule => new Linker(documents, formats).link();
