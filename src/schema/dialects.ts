// Sets Ajv up to follow the specification, where by default it is stricter or has keywords of its own.
import { Ajv, type Options } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import type { Members } from '../core/values.js';
import { useExactKeywords } from './keywords.js';

/** Patterns such as `\-` are common, and are valid ECMA-262 only without the `u` flag. */
function regExp(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return new RegExp(pattern);
  }
}

const OPTIONS: Options = {
  strict: false,
  allErrors: true,
  ownProperties: true,
  logger: false,
  code: { regExp: Object.assign(regExp, { code: 'regExp' }) },
};

const DIALECTS: Record<string, () => Ajv> = {
  'draft-07': () => new Ajv({ ...OPTIONS, ignoreKeywordsWithRef: true }),
  'draft/2019-09': () => new Ajv2019(OPTIONS),
  'draft/2020-12': () => new Ajv2020(OPTIONS),
};

/** The validator for the draft that a document's `$schema` names. */
export function ajvFor(document: unknown): Ajv {
  const { $schema = 'https://json-schema.org/draft/2020-12/schema' } = document as Members;
  const name = /^https?:\/\/json-schema\.org\/(.+)\/schema#?$/.exec(String($schema))?.[1] ?? '';
  if (!Object.hasOwn(DIALECTS, name)) {
    throw new TypeError(`$schema is ${String($schema)}, but only draft-07, 2019-09 and 2020-12 are supported`);
  }
  const ajv = DIALECTS[name]();
  formats.default(ajv, { keywords: false });
  useExactKeywords(ajv);
  return ajv;
}

/** Unknown to the specification, so to be ignored; and `$schema`, which has been dealt with. */
const IGNORED = ['$async', 'nullable', 'id', '$schema'];
const HOLD_DATA = new Set(['const', 'enum', 'default', 'examples', 'dependentRequired', '$vocabulary']);
const HOLD_NAMES = new Set([
  'properties',
  'patternProperties',
  '$defs',
  'definitions',
  'dependentSchemas',
  'dependencies',
]);

/** Rewrites, in place, what Ajv would read differently from the specification. */
export function normalize(schema: unknown, ajv: Ajv): void {
  if (typeof schema !== 'object' || schema === null) return;
  const members = schema as Members;
  for (const keyword of IGNORED) if (typeof members[keyword] !== 'object') delete members[keyword];
  for (const [keyword, value] of Object.entries(members)) {
    if (!HOLD_DATA.has(keyword)) normalize(HOLD_NAMES.has(keyword) ? Object.values(Object(value)) : value, ajv);
  }
  // Draft-07 ignores whatever stands beside `$ref`, and Ajv all of it but this.
  if (ajv.opts.ignoreKeywordsWithRef && typeof members.$ref === 'string') delete members.type;
  // Ajv passes over a property of this name.
  const proto = Object.getOwnPropertyDescriptor(Object(members.properties), '__proto__');
  if (proto) members.patternProperties = { '^__proto__$': proto.value, ...(members.patternProperties as Members) };
}
