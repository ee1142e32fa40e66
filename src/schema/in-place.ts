// Lists the subschemas that apply to the same value as a given one (2020-12 Core, section 10.2).
import { isJSONObject } from './instance.js';
import type { Subschema } from './subschema.js';

/**
 * A subschema, those that always apply with it and, given the value, the branches that it takes.
 * @param meant Branches that count although the value fails them.
 */
export function inPlaceSubschemas(subschema: Subschema, value?: unknown, meant?: ReadonlySet<Subschema>): Subschema[] {
  const found = [subschema];
  const add = (other?: Subschema): unknown => other && !found.includes(other) && found.push(other);
  for (const { references, applicators } of found) {
    references.forEach(add);
    applicators.allOf?.forEach(add);
    if (value === undefined) continue;
    const { anyOf, oneOf, dependentSchemas, if: condition } = applicators;
    if (anyOf) for (const branch of anyOf) if (meant?.has(branch) || branch.check(value)) add(branch);
    if (oneOf) for (const branch of oneOf) if (meant?.has(branch) || branch.check(value)) add(branch);
    if (condition?.check(value)) [condition, applicators.then].forEach(add);
    else if (condition) add(applicators.else);
    if (!dependentSchemas || !isJSONObject(value)) continue;
    for (const [name, dependent] of Object.entries(dependentSchemas)) if (Object.hasOwn(value, name)) add(dependent);
  }
  return found;
}

/** A subschema and all that may be applied with it, whatever the value. */
export function possibleSubschemas(subschema: Subschema): Subschema[] {
  const found = new Set([subschema]);
  for (const { references, applicators } of found) {
    const { allOf, anyOf, oneOf, not, if: condition, then, else: otherwise, dependentSchemas = {} } = applicators;
    const parts = [references, allOf, anyOf, oneOf, not, condition, then, otherwise, Object.values(dependentSchemas)];
    for (const part of parts.flat()) if (part) found.add(part);
  }
  return [...found];
}
