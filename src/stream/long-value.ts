// Reads a value whose text is too long for one string, by giving the general parser a window at a time.
import type { Path } from '../core/paths.js';
import type { Place } from '../core/place.js';
import type { Windows } from '../decode/lexer.js';
import { findValues, placesIn, visitingParser } from '../decode/locate.js';
import type { DecodeSettings } from '../decode/options.js';
import { Parser } from '../decode/parser.js';
import { slices, textOf } from './utf8.js';

const WINDOW_BYTES = 1 << 22;

function* texts(bytes: Uint8Array, size: number): Generator<string, undefined> {
  for (const slice of slices(bytes, size)) yield textOf(slice);
}

function windowsOf(bytes: Uint8Array, size: number): Windows {
  const windows = texts(bytes, size);
  return { next: () => windows.next().value, placeOf: (pos) => placesIn(texts(bytes, size), [pos])[0] };
}

export const parseWindows = (bytes: Uint8Array, settings: DecodeSettings, size = WINDOW_BYTES): unknown =>
  new Parser('', settings, windowsOf(bytes, size)).document();

export function placesInWindows(bytes: Uint8Array, paths: Path[], size = WINDOW_BYTES): Place[] {
  const indexes = findValues(paths, (visit) => visitingParser('', visit, windowsOf(bytes, size)).document());
  return placesIn(texts(bytes, size), indexes);
}
