// What differs between the drafts, and where a schema holds other schemas.
import { Meta } from 'typebox/schema';
import type { Members } from '../core/values.js';
import { isJSONObject } from './instance.js';

export type Schema = Members | boolean;

export interface Draft {
  /** 4, 6, 7, 2019 or 2020. */
  readonly version: number;
  readonly metaSchema: Members;
  /** Those that its meta-schema lists. */
  readonly keywords: ReadonlySet<string>;
}

/** From 2019-09, a meta-schema has one part for each vocabulary. */
const vocabulariesOf = (metaSchema: Members): Members[] => (metaSchema.allOf ?? []) as Members[];

function draftWith(version: number, metaSchema: Members, vocabularies = vocabulariesOf(metaSchema)): Draft {
  const listed = [metaSchema, ...vocabularies].flatMap(({ properties }) => Object.keys(properties as Members));
  // Draft 4 has these two, but its meta-schema does not list them.
  return { version, metaSchema, keywords: new Set([...listed, ...(version === 4 ? ['$ref', 'format'] : [])]) };
}

/** Newest first, each under the part of its URI that names it. */
const DRAFTS: ReadonlyMap<string, Draft> = new Map([
  ['draft/2020-12', draftWith(2020, Meta['https://json-schema.org/draft/2020-12/schema'] as Members)],
  ['draft/2019-09', draftWith(2019, Meta['https://json-schema.org/draft/2019-09/schema'] as Members)],
  ['draft-07', draftWith(7, Meta['http://json-schema.org/draft-07/schema#'] as Members)],
  ['draft-06', draftWith(6, Meta['http://json-schema.org/draft-06/schema#'] as Members)],
  ['draft-04', draftWith(4, Meta['http://json-schema.org/draft-04/schema#'] as Members)],
]);

export const [NEWEST, , DRAFT_7] = DRAFTS.values();

/** The drafts that a `$schema` can mean: one, none or, if it has no version, all. */
export function draftsNamed(uri: unknown): Draft[] {
  const match = /^https?:\/\/json-schema\.org\/(?:(.+)\/)?schema#?$/.exec(String(uri));
  return [...DRAFTS].filter(([name]) => match && name === (match[1] ?? name)).map(([, draft]) => draft);
}

/** The meta-schema of a draft, or of one of its vocabularies. */
export function metaSchemaAt(uri: string): Members | undefined {
  const [, name, part] = /^https?:\/\/json-schema\.org\/(.+)\/(?:schema|(meta\/[^/]+))$/.exec(uri) ?? [];
  const whole = DRAFTS.get(name)?.metaSchema;
  if (!whole || !part) return whole;
  const vocabulary = vocabulariesOf(whole).find(({ $id }) => String($id).endsWith(part));
  return vocabulary && { $schema: whole.$schema, ...vocabulary };
}

/** The draft with only the vocabularies that a meta-schema of the user's lists. */
export function withVocabularies(draft: Draft, listed: unknown): Draft {
  if (!isJSONObject(listed) || draft.version < 2019) return draft;
  const uriOf = ({ $id }: Members): string => String($id).replace('/meta/', '/vocab/');
  const uris = Object.keys(listed).map((uri) => {
    const same = uri.replace(/format-assertion$/, 'format-annotation');
    if (!listed[uri] || vocabulariesOf(draft.metaSchema).some((part) => uriOf(part) === same)) return same;
    throw new TypeError(`its meta-schema requires the vocabulary ${uri}, which is not supported`);
  });
  const used = vocabulariesOf(draft.metaSchema).filter((part) => uris.includes(uriOf(part)));
  return draftWith(draft.version, draft.metaSchema, used);
}

/**
 * Many schemas that name draft 4 or 6 use these keywords of drafts 6 and 7, and editors and Ajv honour them. The older
 * meta-schemas do not check them, so one that is malformed is ignored.
 */
const isLaterKeyword = (name: string, value: unknown): boolean =>
  name === 'const' || (['contains', 'propertyNames', 'if', 'then', 'else'].includes(name) && isSchema(value));

/** The members of a schema that its draft's meta-schema lists. */
export const ownKeywordsOf = (schema: Members, draft: Draft): Members =>
  Object.fromEntries(Object.entries(schema).filter(([name]) => draft.keywords.has(name)));

/** The members of a schema that have an effect. */
export function keywordsOf(schema: Members, draft: Draft): Members {
  const later = draft.version < 7 ? Object.entries(schema).filter((entry) => isLaterKeyword(...entry)) : [];
  return { ...ownKeywordsOf(schema, draft), ...Object.fromEntries(later) };
}

export function idOf(schema: Schema, draft: Draft): string | undefined {
  const id = (schema as Members)[draft.version === 4 ? 'id' : '$id'];
  return typeof id === 'string' ? id : undefined;
}

/** Before 2019-09, the siblings of `$ref` are ignored. */
export const isOnlyReference = (schema: Members, draft: Draft): boolean =>
  draft.version < 2019 && typeof schema.$ref === 'string';

const HOLD_SCHEMAS = new Set([
  ...['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else', 'contentSchema'],
  ...['prefixItems', 'items', 'additionalItems', 'unevaluatedItems', 'contains'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
]);
const HOLD_NAMED_SCHEMAS = new Set([
  ...['properties', 'patternProperties', 'dependentSchemas', 'dependencies'],
  ...['$defs', 'definitions'],
]);

export const isSchema = (value: unknown): value is Schema => typeof value === 'boolean' || isJSONObject(value);

/** The keywords that hold subschemas, with each subschema converted. Whatever is malformed stays as it is. */
export function mapSubschemas(keywords: Members, convert: (schema: Schema) => unknown): Members {
  const one = (value: unknown): unknown => (isSchema(value) ? convert(value) : value);
  const result: Members = {};
  for (const [keyword, held] of Object.entries(keywords)) {
    if (HOLD_SCHEMAS.has(keyword)) result[keyword] = Array.isArray(held) ? held.map(one) : one(held);
    else if (HOLD_NAMED_SCHEMAS.has(keyword) && isJSONObject(held)) {
      result[keyword] = Object.fromEntries(Object.entries(held).map(([name, value]) => [name, one(value)]));
    }
  }
  return result;
}
