import { keepOptimised } from '../core/fast-paths.js';
import { type StandardSchema, validateSync } from '../core/standard-schema.js';
import { placeIssues, placesOfValues } from './locate.js';
import { nativeParse, nativeParseApplies } from './native.js';
import { type DecodeSettings, decodeSettings } from './options.js';
import { Parser } from './parser.js';

const idleParser = (): object => new Parser('', decodeSettings({}));

/** The value of a whole text: by the fast path if that applies and succeeds, else by the general engine. */
export function parseText(text: string, settings: DecodeSettings): unknown {
  const value = nativeParseApplies(settings) ? nativeParse(text, settings) : undefined;
  if (value !== undefined) return value;
  keepOptimised(idleParser);
  return new Parser(text, settings).document();
}

/** The schema's output for a value that was read from `text` at `start`. */
export function applySchema(schema: StandardSchema | undefined, value: unknown, text: string, start = 0): unknown {
  if (!schema) return value;
  return validateSync(schema, value, (issues) => placeIssues(issues, (paths) => placesOfValues(text, paths, start)));
}
