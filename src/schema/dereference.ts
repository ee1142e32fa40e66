// Resolves the references of a schema, and rewrites the keywords of older drafts as 2020-12 spells them.
import type { Members } from '../core/values.js';
import { additionalAndUnevaluatedTests } from './additional-and-unevaluated.js';
import { isOnlyReference, keywordsOf, mapSubschemas, type Schema } from './drafts.js';
import { equalityTests } from './equality.js';
import { formatTests } from './formats.js';
import { type Numeric, spellNumeric } from './instance.js';
import { numberTests, typeBoxTypes, typesOf } from './numbers.js';
import type { LocatedSchema, Registry, Resource } from './registry.js';
import { Subschema } from './subschema.js';
import { resolveUri } from './uris.js';
import { wideTests } from './wide-keywords.js';

const COUNTS = ['Length', 'Items', 'Contains', 'Properties'].flatMap((name) => [`min${name}`, `max${name}`]);

const countOf = (count: unknown): number => Number(spellNumeric(count as Numeric));

/**
 * The outermost dynamic anchor of each name on the way to a subschema. A schema gets one `Subschema` for each scope in
 * which it is reached, so a `$dynamicRef` is resolved before any value is seen.
 */
interface Scope {
  readonly anchors: ReadonlyMap<string, LocatedSchema>;
  readonly subschemas: Map<Schema, Subschema>;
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

class Dereferencer {
  private readonly scopes = new Map<string, Scope>();
  /** Subschemas are filled in from a list, because a chain of references can be longer than the stack. */
  private readonly unfilled: [Subschema, LocatedSchema, Scope][] = [];

  constructor(
    private readonly registry: Registry,
    private readonly formats: boolean,
  ) {}

  dereference(): Subschema {
    const main = this.subschemaFor(this.registry.main, { anchors: new Map(), subschemas: new Map() });
    for (const [subschema, located, scope] of this.unfilled) this.fill(subschema, located, scope);
    return main;
  }

  private subschemaFor(located: LocatedSchema, outer: Scope): Subschema {
    const scope = this.enter(located.resource, outer);
    let subschema = scope.subschemas.get(located.schema);
    if (!subschema) {
      subschema = new Subschema(located.schema);
      scope.subschemas.set(located.schema, subschema);
      this.unfilled.push([subschema, located, scope]);
    }
    return subschema;
  }

  private enter(resource: Resource, outer: Scope): Scope {
    const added = [...resource.dynamicAnchors].filter(([name]) => !outer.anchors.has(name));
    if (added.length === 0) return outer;
    const anchors = new Map(outer.anchors);
    for (const [name, schema] of added) anchors.set(name, { schema, resource });
    const key = [...anchors].map(([name, { resource }]) => `${resource.uri}#${name}`).sort();
    const scope = this.scopes.get(`${key}`) ?? { anchors, subschemas: new Map() };
    this.scopes.set(`${key}`, scope);
    return scope;
  }

  private fill(subschema: Subschema, located: LocatedSchema, scope: Scope): void {
    const { schema, resource } = located;
    if (typeof schema === 'boolean') return;
    this.registry.checkSchema(located);
    const keywords = modernKeywords(schema, resource);
    for (const name of ['$ref', '$dynamicRef', '$recursiveRef']) {
      const reference = keywords[name];
      if (reference === undefined) continue;
      if (typeof reference !== 'string') throw new TypeError(`${name} must be a string`);
      const target = this.registry.resolve(reference, resource);
      const [, anchor] = resolveUri(reference);
      const isDynamic = name !== '$ref' && target.resource.dynamicAnchors.get(anchor) === target.schema;
      subschema.references.push(this.subschemaFor((isDynamic && scope.anchors.get(anchor)) || target, scope));
    }
    subschema.assertions = assertionsOf(keywords);
    subschema.applicators = mapSubschemas(keywords, (part) =>
      this.subschemaFor(this.registry.locate(part, resource), scope),
    );
    const { properties = {}, patternProperties = {} } = subschema.applicators;
    subschema.names = new Set(Object.keys(properties));
    subschema.patterns = Object.entries(patternProperties).map(([pattern, part]) => [regExp(pattern), part]);
    subschema.evaluatesContained = resource.draft.version >= 2020;
    subschema.hasInheritedName = memberNames(keywords).some((name) => name in Object.prototype);
    subschema.types = typesOf(keywords.type);
    const wide = wideTests(subschema);
    subschema.wide = new Set(wide.keys());
    subschema.tests.push(
      ...wide.values(),
      ...equalityTests(keywords),
      ...numberTests(keywords),
      ...(this.formats ? formatTests(keywords) : []),
      ...additionalAndUnevaluatedTests(subschema),
    );
  }
}

/** The root of the main document. @throws TypeError if a schema that it can reach is invalid. */
export const dereference = (registry: Registry, formats: boolean): Subschema =>
  new Dereferencer(registry, formats).dereference();
