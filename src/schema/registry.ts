// Finds the subschema that a reference names. TypeBox can do that too, but it reads every document in one draft, and
// treats an unresolved reference as a schema that refuses everything.
import { formatPath } from '../core/paths.js';
import { isStackOverflow, type Members, typeName } from '../core/values.js';
import {
  DRAFT_7,
  type Draft,
  draftsNamed,
  idOf,
  isOnlyReference,
  isSchema,
  keywordsOf,
  mapSubschemas,
  metaSchemaAt,
  NEWEST,
  ownKeywordsOf,
  type Schema,
  withVocabularies,
} from './drafts.js';
import { canonicalText } from './equality.js';
import { isJSONObject, toInstance } from './instance.js';
import type { Issue } from './issues/explain.js';
import { NO_BASE, pointerKeys, resolveUri } from './uris.js';

/** A document, and the URI under which it was given or found, which may be relative. */
export interface SchemaDocument {
  readonly document: unknown;
  readonly uri?: string;
}

/** Where the documents that were not given come from. */
export interface Lookup {
  /** Looks for the document at `uri`, which `from` refers to. */
  readonly find?: (uri: string, from: Resource) => SchemaDocument | undefined;
  /** What to do about one that is missing. */
  readonly advice: string;
}

/** A document, or a subschema with an `$id`: what references within it are relative to. */
export interface Resource {
  readonly uri: string;
  /** The URI under which its document was given or found. */
  readonly origin: string | undefined;
  readonly root: Schema;
  readonly draft: Draft;
  /** `$recursiveAnchor` is the anchor without a name. */
  readonly dynamicAnchors: Map<string, Schema>;
}

export interface LocatedSchema {
  readonly schema: Schema;
  readonly resource: Resource;
}

/** Validates a schema against its draft's meta-schema. */
export type MetaCheck = (schema: unknown, draft: Draft) => Issue[];

const HOLD_DATA = new Set(['const', 'enum', 'default', 'examples']);

/** A copy, so that later changes to the document have no effect, and each subschema is in one place. */
function copyOf(document: unknown): Schema {
  try {
    const copy = toInstance(document, () => true);
    if (isSchema(copy)) return copy;
  } catch (error) {
    throw isStackOverflow(error) ? new TypeError('it is circular, or nested too deeply') : error;
  }
  throw new TypeError(`it must be an object or a boolean, not ${typeName(document)}`);
}

/** The main document and those that it can refer to, indexed by URI. */
export class Registry {
  readonly main: LocatedSchema;
  private readonly given: { root: Schema; uri?: string }[];
  /** By URI, with an anchor as its fragment. Different schemas under one URI are an error only if it is looked up. */
  private readonly named = new Map<string, LocatedSchema[]>();
  private readonly resources = new Map<Schema, Resource>();
  private readonly checked = new Set<Schema>();

  constructor(
    main: SchemaDocument,
    others: SchemaDocument[],
    private readonly lookup: Lookup,
    private readonly metaCheck: MetaCheck,
  ) {
    this.given = [main, ...others].map(({ document, uri }) => ({ root: copyOf(document), uri }));
    const [{ root }, ...rest] = this.given;
    const $schema = isJSONObject(root) ? root.$schema : undefined;
    const draft = $schema === undefined ? NEWEST : this.draftOf(root);
    if (!draft) {
      throw new TypeError(`$schema is ${String($schema)}, but only drafts 4, 6, 7, 2019-09 and 2020-12 are supported`);
    }
    this.main = this.add(root, main.uri, draft);
    for (const other of rest) this.add(other.root, other.uri);
  }

  /** A subschema of `parent`, in its own resource if it starts one. */
  locate(schema: Schema, parent: Resource): LocatedSchema {
    return { schema, resource: this.resources.get(schema) ?? parent };
  }

  /** @throws TypeError if the reference cannot be resolved. */
  resolve(reference: string, from: Resource): LocatedSchema {
    const [uri, fragment] = resolveUri(reference, from.uri);
    const top = uri === from.uri ? { schema: from.root, resource: from } : (this.lookUp(uri) ?? this.load(uri, from));
    const place = from.origin === this.main.resource.origin ? '' : ` in ${from.origin ?? from.uri}`;
    if (!top) {
      const resolved = uri.startsWith(NO_BASE) || reference.startsWith(uri) ? '' : ` (${uri})`;
      throw new TypeError(`$ref ${reference}${resolved}${place} leads nowhere. ${this.lookup.advice}`);
    }
    this.checkSchema(top);
    const isPointer = fragment === '' || fragment.startsWith('/');
    const target = isPointer ? this.follow(fragment, top) : this.lookUp(`${top.resource.uri}#${fragment}`);
    if (!target) throw new TypeError(`$ref ${reference}${place} leads nowhere: its document has no such schema`);
    this.checkSchema(target, reference);
    return target;
  }

  /** Checks a schema against the meta-schema of its draft, unless that was done with a schema around it. */
  checkSchema({ schema, resource }: LocatedSchema, name = resource.origin): void {
    if (typeof schema === 'boolean' || this.checked.has(schema)) return;
    const ownPart = (part: Schema): Schema => {
      if (typeof part === 'boolean') return part;
      if (this.locate(part, resource).resource.draft !== resource.draft) return {};
      this.checked.add(part);
      return { ...part, ...mapSubschemas(ownKeywordsOf(part, resource.draft), ownPart) };
    };
    const own = ownPart(schema);
    const [issue] = this.metaCheck(own, resource.draft);
    if (!issue) return;
    // A subschema under a later keyword, such as `then`, may be written in the later draft.
    const mayBeLater = resource.draft.version < 7 && schema !== resource.root;
    if (mayBeLater && this.metaCheck(own, DRAFT_7).length === 0) return;
    const { path, message } = issue;
    const place = schema === this.main.schema ? '' : ` in ${name ?? resource.uri}`;
    throw new TypeError(`${formatPath(path)}${place} ${message}`);
  }

  /** The draft that a schema's `$schema` names, directly or through a meta-schema of the user's. */
  private draftOf(schema: Schema): Draft | undefined {
    if (!isJSONObject(schema) || typeof schema.$schema !== 'string') return undefined;
    const drafts = draftsNamed(schema.$schema);
    if (drafts.length > 1) return drafts.find((draft) => this.metaCheck(schema, draft).length === 0) ?? NEWEST;
    if (drafts.length === 1) return drafts[0];
    const [wanted] = resolveUri(schema.$schema);
    const isWanted = (name: unknown): boolean => typeof name === 'string' && resolveUri(name)[0] === wanted;
    const meta = this.given.find(({ root, uri }) => isWanted(uri) || isWanted((root as Members).$id))?.root as Members;
    const [base] = draftsNamed(meta?.$schema);
    return base && withVocabularies(base, meta.$vocabulary);
  }

  private add(root: Schema, origin?: string, draft = this.draftOf(root) ?? this.main.resource.draft): LocatedSchema {
    const [address] = resolveUri(origin ?? '');
    const [uri] = resolveUri(idOf(root, draft) ?? '', address);
    const top = this.addResource({ uri, origin, root, draft, dynamicAnchors: new Map() });
    if (origin !== undefined && address !== uri) this.name(address, top);
    const unknown: [unknown, Resource][] = [];
    this.index(root, top.resource, unknown);
    // OpenAPI and others keep schemas under keywords of their own. The list grows as they are read.
    for (const [value, resource] of unknown) {
      if (Array.isArray(value)) for (const item of value) unknown.push([item, resource]);
      else if (isJSONObject(value)) this.index(value, resource, unknown, true);
    }
    return top;
  }

  private addResource(resource: Resource, isGuess = false): LocatedSchema {
    const top = { schema: resource.root, resource };
    if (isJSONObject(resource.root)) this.resources.set(resource.root, resource);
    this.name(resource.uri, top, isGuess);
    return top;
  }

  /** Indexes each `$id` and anchor. `isGuess` marks what may not be a schema at all. */
  private index(schema: Schema, parent: Resource, unknown: [unknown, Resource][], isGuess = false): void {
    if (typeof schema === 'boolean') return;
    const own = this.draftOf(schema) ?? parent.draft;
    const id = isOnlyReference(schema, own) ? undefined : idOf(schema, own);
    const [uri, fragment] = resolveUri(id ?? '', parent.uri);
    const { resource } =
      uri === parent.uri || schema === parent.root
        ? { resource: parent }
        : this.addResource({ ...parent, uri, root: schema, draft: own, dynamicAnchors: new Map() }, isGuess);
    for (const anchor of new Set([fragment, schema.$anchor, schema.$dynamicAnchor])) {
      if (typeof anchor === 'string' && anchor) this.name(`${resource.uri}#${anchor}`, { schema, resource }, isGuess);
    }
    const keywords = keywordsOf(schema, resource.draft);
    if (typeof keywords.$dynamicAnchor === 'string') resource.dynamicAnchors.set(keywords.$dynamicAnchor, schema);
    if (keywords.$recursiveAnchor === true && schema === resource.root) resource.dynamicAnchors.set('', schema);
    mapSubschemas(keywords, (subschema) => this.index(subschema, resource, unknown, isGuess));
    for (const [name, value] of Object.entries(schema)) {
      if (!Object.hasOwn(keywords, name) && !HOLD_DATA.has(name)) unknown.push([value, resource]);
    }
  }

  private name(uri: string, located: LocatedSchema, isGuess = false): void {
    const others = this.named.get(uri);
    if (!others) this.named.set(uri, [located]);
    else if (!isGuess) others.push(located);
  }

  private lookUp(uri: string): LocatedSchema | undefined {
    const found = this.named.get(uri) ?? [];
    if (found.splice(1).some(({ schema }) => canonicalText(schema) !== canonicalText(found[0].schema))) {
      throw new TypeError(`${uri.replace(NO_BASE, '')} names more than one schema`);
    }
    return found[0];
  }

  /** Adds the meta-schema or the document that `lookup` finds at `uri`. */
  private load(uri: string, from: Resource): LocatedSchema | undefined {
    const metaSchema = metaSchemaAt(uri);
    const found: SchemaDocument | undefined = metaSchema ? { document: metaSchema } : this.lookup.find?.(uri, from);
    if (!found) return undefined;
    this.name(uri, this.add(copyOf(found.document), found.uri), true);
    return this.lookUp(uri);
  }

  /** RFC 6901. */
  private follow(pointer: string, top: LocatedSchema): LocatedSchema | undefined {
    let { resource } = top;
    let value: unknown = top.schema;
    for (const key of pointerKeys(pointer)) {
      if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
      value = (value as Members)[key];
      ({ resource } = this.locate(value as Schema, resource));
    }
    return isSchema(value) ? { schema: value, resource } : undefined;
  }
}
