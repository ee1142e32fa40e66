// The option `required`: each name in a path must be there, in every value that its segment applies to.
import { Char } from '../../core/chars.js';
import type { JSONDecodeError } from '../../core/errors.js';
import { formatPath, shorten } from '../../core/paths.js';
import type { Place } from '../../core/place.js';
import type { Key, Segment } from '../../jsonpath/query.js';
import type { Chunk } from '../chunk.js';
import { errorAt } from '../diagnostics.js';
import { type PathLink, pathOf } from '../path-link.js';
import type { Name, Route } from './route.js';

const SHOWN_KEYS = 20;

/** A value lacks a name of `segment`. That is not an error if a filter then rules the value out. */
export interface Absence {
  readonly segment: Segment;
  error(): JSONDecodeError;
}

/** A value that must have some names. */
interface Search {
  lacking: readonly Name[];
  readonly link: PathLink | undefined;
  readonly place: Place;
  readonly firstByte: number;
  readonly keys: string[];
  memberCount: number;
}

const quoted = (key: string): string => JSON.stringify(shorten(key));

function contents({ firstByte, keys, memberCount }: Search): string {
  if (firstByte !== Char.OpenBrace) return firstByte === Char.OpenBracket ? 'is an array' : 'is not an object';
  if (memberCount === 0) return 'is empty';
  return `has ${keys.map(quoted).join(', ')}${memberCount > keys.length ? ` and ${memberCount - keys.length} more` : ''}`;
}

function absenceError(search: Search, { name, segment }: Name): JSONDecodeError {
  const path = pathOf(search.link);
  const where = `${segment.isDescendant ? 'nowhere in' : 'not in'} ${formatPath(path)}`;
  const msg = `Required key ${quoted(name)} is ${where}, which ${contents(search)}`;
  return errorAt([msg, 'missing-key'], { place: search.place, text: '', index: 0 }, path);
}

export class RequiredNames {
  /** One for each open value. */
  private readonly open: (Search | undefined)[] = [];
  /** Those that have a name after `..`, which may be at any depth. */
  private readonly deep: Search[] = [];

  /** A member of the innermost value is about to begin. */
  meet(key: Key): void {
    const search = this.open[this.open.length - 1];
    if (search) search.memberCount++;
    if (typeof key !== 'string') return;
    if (search && search.keys.length < SHOWN_KEYS) search.keys.push(key);
    if (search?.lacking.length) search.lacking = search.lacking.filter(({ name }) => name !== key);
    for (const outer of this.deep) {
      if (outer.lacking.length === 0) continue;
      outer.lacking = outer.lacking.filter(({ name, segment }) => name !== key || !segment.isDescendant);
    }
  }

  begin(chunk: Chunk, at: number, link: PathLink | undefined, route?: Route, parent?: Route): void {
    // A name after `..` need only be somewhere inside the value where the descent starts.
    const lacking = route?.names.filter(({ segment }) => !segment.isDescendant || !parent?.segments.includes(segment));
    const search = lacking?.length
      ? { lacking, link, place: chunk.placeAt(at), firstByte: chunk.bytes[at], keys: [], memberCount: 0 }
      : undefined;
    this.open.push(search);
    if (search?.lacking.some(({ segment }) => segment.isDescendant)) this.deep.push(search);
  }

  /** The names that are missing from the value that ends. */
  end(): Absence[] | undefined {
    const search = this.open.pop();
    if (!search) return undefined;
    if (this.deep.at(-1) === search) this.deep.pop();
    const isEmptyArray = search.firstByte === Char.OpenBracket && search.memberCount === 0;
    const absences = search.lacking
      .filter(({ segment }) => !(isEmptyArray && segment.isDescendant))
      .map((name) => ({ segment: name.segment, error: () => absenceError(search, name) }));
    return absences.length > 0 ? absences : undefined;
  }
}
