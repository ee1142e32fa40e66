// Reads a schema from a file, and finds the files that it refers to. It needs Node, so `pyjson/schema` does not export it.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { JSONDecodeError } from '../core/errors.js';
import type { StandardSchema } from '../core/standard-schema.js';
import type { Members } from '../core/values.js';
import { loads } from '../decode/loads.js';
import { compile } from './compile.js';
import type { Resource, SchemaDocument } from './registry.js';
import { resolveUri } from './uris.js';

/** A larger file beside the schema is taken for data, and is not searched for an `$id`. */
const MAX_SIBLING_BYTES = 16 * 2 ** 20;

interface SchemaFile extends SchemaDocument {
  readonly uri: string;
}

function read(path: string): SchemaFile {
  return { document: loads(readFileSync(path), { jsonc: true }), uri: pathToFileURL(path).href };
}

/** The command would take a syntax error for one in the main schema. */
function readOther(path: string): SchemaFile {
  try {
    return read(path);
  } catch (cause) {
    if (!(cause instanceof JSONDecodeError)) throw cause;
    throw new Error(`${path}:${cause.lineno}:${cause.colno}: ${cause.msg}`, { cause });
  }
}

function declaredUri({ document, uri }: SchemaFile): string | undefined {
  const { $id, id } = Object(document) as Members;
  const declared = $id ?? id;
  return typeof declared === 'string' ? resolveUri(declared, uri)[0] : undefined;
}

function sizeOfFile(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** The file that lies to the referring file as `uri` does to its URI. */
function relativeFile(uri: string, from: Resource, folder: string): string | undefined {
  if (!URL.canParse(uri) || !URL.canParse(from.uri)) return undefined;
  const [target, base] = [new URL(uri), new URL(from.uri)];
  if (!target.pathname.startsWith('/')) return undefined;
  // A base such as a URN has no path, so the reference has been taken from the root.
  const hasPath = base.pathname.startsWith('/');
  if (hasPath ? target.protocol !== base.protocol || target.host !== base.host : target.protocol !== 'file:')
    return undefined;
  const relative = posix.relative(hasPath ? new URL('.', base).pathname : '/', target.pathname);
  const path = fileURLToPath(new URL(`./${relative}`, pathToFileURL(join(folder, '/'))));
  return sizeOfFile(path) === undefined ? undefined : path;
}

/** The paths of a folder's schemas, by `$id`. */
function listIds(folder: string): Map<string, string[]> {
  const paths = new Map<string, string[]>();
  for (const name of readdirSync(folder).sort()) {
    const path = join(folder, name);
    if (!/\.(jsonc?|schema)$/i.test(name) || (sizeOfFile(path) ?? Infinity) > MAX_SIBLING_BYTES) continue;
    try {
      const uri = declaredUri(read(path));
      if (uri) paths.set(uri, [...(paths.get(uri) ?? []), path]);
    } catch {
      // Nothing says that this file is a schema, or even JSON.
    }
  }
  return paths;
}

/** @param howToRefer What messages call the way to add a file to `refs`. */
export function readSchema(path: string, refs: string[], howToRefer: string): StandardSchema {
  const listed = new Map<string, ReturnType<typeof listIds>>();
  const withId = (uri: string, folder: string): SchemaFile | undefined => {
    listed.set(folder, listed.get(folder) ?? listIds(folder));
    const paths = listed.get(folder)?.get(uri) ?? [];
    if (paths.length > 1)
      throw new Error(`${paths.join(' and ')} have the same $id, ${uri}. Choose one with ${howToRefer}`);
    return paths.length > 0 ? readOther(paths[0]) : undefined;
  };
  const others = refs.map(readOther);
  const find = (uri: string, from: Resource): SchemaDocument | undefined => {
    if (from.origin === undefined) return undefined;
    const folder = dirname(fileURLToPath(from.origin));
    const namedPath = relativeFile(uri, from, folder);
    const named = namedPath === undefined ? undefined : readOther(namedPath);
    if (named && (named.uri === uri || (declaredUri(named) ?? uri) === uri)) return named;
    return withId(uri, folder) ?? withId(uri, dirname(path)) ?? named ?? byName(uri, others);
  };
  const advice = `Nothing is fetched: put its document beside the schema, or name it with ${howToRefer}`;
  return compile(read(path), others, { find, advice }, true);
}

/** The only one of `files` that has the last part of `uri` for its name. */
function byName(uri: string, files: SchemaFile[]): SchemaFile | undefined {
  const matches = files.filter((file) => posix.basename(file.uri) === posix.basename(uri));
  return matches.length === 1 ? matches[0] : undefined;
}
