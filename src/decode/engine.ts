// Chooses how a whole document is parsed: by the kernel, by `JSON.parse`, or by the general parser.
import { tapeParse } from '#tape';
import { type IssueLocator, type StandardSchema, validateSync } from '../core/standard-schema.js';
import { fastNativeParse } from './fast-native.js';
import { Content } from './input.js';
import { readJsonc } from './jsonc.js';
import { placeIssues, placesOfValues } from './locate.js';
import type { DecodeSettings } from './options.js';
import { Parser } from './parser.js';
import { decodeLazily, parseDeclined } from './windows.js';

/** For a shorter string, calling the kernel takes longer than `JSON.parse` does. */
const TINY_TEXT = 64;
/** From this length on, the memory that a text and its value take matters more than one more pass. */
const LARGE_TEXT = 1 << 22;

/** The value of a whole document by a fast path, as the one element of an array. Null if the kernel declines it. */
export function fastParse(content: Content, settings: DecodeSettings): unknown[] | null | undefined {
  const { data } = content;
  const isTiny = typeof data === 'string' && data.length < TINY_TEXT;
  const result = isTiny ? undefined : tapeParse(data, settings, content.isTrusted);
  return result === undefined ? fastNativeParse(content.text(), settings) : result;
}

/** The value of a whole document: by a fast path if one applies and succeeds, else by the general engine. */
export function parseContent(content: Content, settings: DecodeSettings): unknown {
  if (settings.jsonc) return readJsonc(content.text(), (json) => parseText(json, { ...settings, jsonc: false }));
  const result = fastParse(content, settings);
  if (result) return result[0];
  if (result === undefined || content.data.length < LARGE_TEXT) return new Parser(content.text(), settings).document();
  return parseDeclined(content.encoded ? decodeLazily(content.encoded) : content.text(), settings);
}

export const parseText = (text: string, settings: DecodeSettings): unknown => parseContent(new Content(text), settings);

/** Finds the places of issues in a value that was read from `content` at `start`. */
export const locatorFor =
  (content: Content, start = 0): IssueLocator =>
  (issues) =>
    placeIssues(issues, (paths) => placesOfValues(content.text(), paths, start));

/** The schema's output for a value that was read from `content` at `start`. */
export const applySchema = (
  schema: StandardSchema | undefined,
  value: unknown,
  content: Content,
  start = 0,
): unknown => (schema ? validateSync(schema, value, locatorFor(content, start)) : value);
