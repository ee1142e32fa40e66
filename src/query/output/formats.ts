// The output formats. To add one, write its file, and give it a row in `FORMATS` and a case in `outputFor`.
import type { Match } from '../match.js';
import type { Destination, Output } from '../stages.js';
import { arrayOutput } from './array.js';
import { countOutput } from './count.js';
import { jsonOutput } from './json.js';
import { PathsOutput } from './paths.js';
import { RowsOutput } from './rows.js';
import type { OutputSettings } from './settings.js';
import { TableOutput } from './table.js';

/** The formats that are chosen by name, and what each writes. */
export const FORMATS = {
  array: 'one JSON array',
  csv: 'comma-separated values',
  tsv: 'tab-separated values',
  table: 'aligned columns, for reading',
} as const;

export type Format = keyof typeof FORMATS | 'json' | 'count' | 'paths';

export function outputFor(format: Format, settings: OutputSettings, destination: Destination): Output<Match> {
  switch (format) {
    case 'json':
      return jsonOutput(settings, destination);
    case 'array':
      return arrayOutput(settings, destination);
    case 'paths':
      return new PathsOutput(settings, destination);
    case 'count':
      return countOutput(destination);
    case 'csv':
      return new RowsOutput(',', settings, destination);
    case 'tsv':
      return new RowsOutput('\t', settings, destination);
    case 'table':
      return new TableOutput(settings, destination);
  }
}
