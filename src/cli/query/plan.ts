import type { Style } from '../../format/style.js';
import { parseFilter, parsePath } from '../../jsonpath/parser.js';
import { parseFields } from '../../query/fields.js';
import type { InputRules } from '../../query/input/rules.js';
import type { Match } from '../../query/match.js';
import { type Format, outputFor } from '../../query/output/formats.js';
import { PathProgram } from '../../query/path-program.js';
import type { Plan } from '../../query/stages.js';

/** What a JSONPath query asks for, as plain data that can go to a worker thread. */
export interface Request {
  readonly rules: InputRules;
  /** In the syntax of RFC 9535. */
  readonly path: string;
  readonly where?: string;
  readonly fields?: string;
  readonly required?: boolean;
  readonly format: Format;
  readonly limit: number;
  readonly style: Style;
}

export function planFor({
  rules,
  path,
  where,
  fields,
  required,
  format,
  limit,
  style,
}: Request): Plan<Match> & { program: PathProgram } {
  const program = new PathProgram(parsePath(path), {
    filter: where === undefined ? undefined : parseFilter(where),
    fields: fields === undefined ? undefined : parseFields(fields),
    required,
  });
  const settings = { style, maxBytes: rules.settings.maxBytes, fields: program.fields };
  return { input: rules, program, limit, output: (destination) => outputFor(format, settings, destination) };
}
