/** The keys and indexes that lead from the root of a document to a value. */
export type Path = (string | number)[];

const SHOWN_SEGMENTS = 40;
const SHOWN_KEY_LENGTH = 200;

const formatSegment = (segment: string | number): string =>
  typeof segment === 'number' ? `[${segment}]` : formatKey(shorten(segment));

/** The JSONPath segment that selects a key. */
export function formatKey(key: string): string {
  if (/^[A-Za-z_]\w*$/.test(key)) return `.${key}`;
  const escaped = JSON.stringify(key).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'");
  return `['${escaped}']`;
}

/** Keeps a message readable whatever the input's keys are. */
export const shorten = (key: string): string =>
  key.length > SHOWN_KEY_LENGTH ? `${key.slice(0, SHOWN_KEY_LENGTH)}…` : key;

/** Spells a path as JSONPath (RFC 9535), leaving out the middle of a very long one. */
export function formatPath(path: Path): string {
  const spell = (part: Path): string => part.map(formatSegment).join('');
  if (path.length <= SHOWN_SEGMENTS) return `$${spell(path)}`;
  return `$${spell(path.slice(0, SHOWN_SEGMENTS / 2))}…${spell(path.slice(-SHOWN_SEGMENTS / 2))}`;
}
