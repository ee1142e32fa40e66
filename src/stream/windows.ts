// Reads a value whose text is too long for one string, by giving the general parser a window at a time.
import type { Path } from '../core/paths.js';
import type { Place } from '../core/place.js';
import type { Windows } from '../decode/lexer.js';
import { findValues, placesIn, visitingParser } from '../decode/locate.js';
import type { DecodeSettings } from '../decode/options.js';
import { Parser } from '../decode/parser.js';
import { textOf, wholeCharacters } from './utf8.js';

const WINDOW_BYTES = 1 << 22;

function* slices(bytes: Uint8Array, size: number): Generator<string, undefined> {
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = wholeCharacters(bytes, Math.min(start + size, bytes.length));
    yield textOf(bytes.subarray(start, end));
  }
}

function windowsOf(bytes: Uint8Array, size: number): Windows {
  const windows = slices(bytes, size);
  return { next: () => windows.next().value, placeOf: (pos) => placesIn(slices(bytes, size), [pos])[0] };
}

export const parseWindows = (bytes: Uint8Array, settings: DecodeSettings, size = WINDOW_BYTES): unknown =>
  new Parser('', settings, windowsOf(bytes, size)).document();

export function placesInWindows(bytes: Uint8Array, paths: Path[], size = WINDOW_BYTES): Place[] {
  const indexes = findValues(paths, (visit) => visitingParser('', visit, windowsOf(bytes, size)).document());
  return placesIn(slices(bytes, size), indexes);
}
