// Reads a value whose text is too long for one string, by giving the general parser a window at a time.
import type { Path } from '../core/paths.js';
import type { Place } from '../core/place.js';
import { findValues, placesIn, visitingParser } from '../decode/locate.js';
import type { DecodeSettings } from '../decode/options.js';
import { type LazyText, parseDeclined, windowsOf } from '../decode/windows.js';
import { slices, textOf } from './utf8.js';

const WINDOW_BYTES = 1 << 22;

const lazyTextOf = (bytes: Uint8Array, size: number): LazyText => ({
  *pieces() {
    for (const slice of slices(bytes, size)) yield textOf(slice);
  },
});

export const parseWindows = (bytes: Uint8Array, settings: DecodeSettings, size = WINDOW_BYTES): unknown =>
  parseDeclined(lazyTextOf(bytes, size), settings);

export function placesInWindows(bytes: Uint8Array, paths: Path[], size = WINDOW_BYTES): Place[] {
  const text = lazyTextOf(bytes, size);
  const indexes = findValues(paths, (visit) => visitingParser('', visit, windowsOf(text)).document());
  return placesIn(text.pieces(), indexes);
}
