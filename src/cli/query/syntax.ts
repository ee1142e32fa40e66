// The command line of `pyjson query`.

import type { EncoderOptions } from '../../encode/options.js';
import { parseFilter } from '../../jsonpath/parser.js';
import { parseFields } from '../../query/fields.js';
import type { Format } from '../../query/output/formats.js';
import { type Flag, integerIn, type Syntax, UsageError } from '../flags.js';
import { FRAMING_FLAGS, INPUT_FLAGS, type InputOptions } from '../input/flags.js';
import { LAYOUT, SORT_KEYS, WIDTH } from '../output/flags.js';
import { OUTFILE, TO } from '../output/targets.js';

export interface Options extends InputOptions {
  where?: string;
  fields?: string;
  limit: number;
  format: Format;
  encode: EncoderOptions;
  rawStrings: boolean;
  outfile: string;
}

function checkedFilter(expression: string): string {
  try {
    parseFilter(expression);
    return expression;
  } catch (error) {
    const hint = `@ is the result, as in --where '@.level == "error" && (@.ms > 100 || search(@.text, "time"))'. For jq's select, run pyjson jq.`;
    throw new UsageError(`${(error as Error).message.replace('JSONPath', 'filter')}\nhint: ${hint}`);
  }
}

const CHOOSING: Flag<Options>[] = [
  {
    name: '--where',
    value: 'EXPR',
    help: `keep the results for which a filter holds, such as\n'@.ms > 100 && @.user.name != "root"'; repeatable`,
    apply(options, expression) {
      const filter = checkedFilter(expression);
      options.where = options.where === undefined ? filter : `(${options.where}) && (${filter})`;
    },
  },
  {
    name: '--fields',
    value: 'LIST',
    help: 'keep these members, in this order, such as id,user.name',
    apply(options, list) {
      parseFields(list);
      options.fields = options.fields === undefined ? list : `${options.fields},${list}`;
    },
  },
  {
    name: '--limit',
    value: 'N',
    help: 'stop reading after N results',
    apply: (options, value) => Object.assign(options, { limit: integerIn(value, 0) }),
  },
];

const FORMS: Flag<Options>[] = [
  TO,
  {
    name: '--count',
    help: 'print only the number of results',
    apply: (options) => Object.assign(options, { format: 'count' }),
  },
  {
    name: '--with-paths',
    help: 'print each result after its path: $.rows[3].id = 7',
    apply: (options) => Object.assign(options, { format: 'paths' }),
  },
];

const OUTPUT: Flag<Options>[] = [
  ...LAYOUT.map((flag) => ({ ...flag, help: flag.help.replace('default 4', 'default 2') })),
  WIDTH,
  SORT_KEYS,
  {
    name: '--raw-output',
    short: '-r',
    help: "write a string without quotes; in a table, put no '\nbefore one that looks like a formula",
    apply: (options) => Object.assign(options, { rawStrings: true }),
  },
  OUTFILE,
];

export const SYNTAX: Syntax<Options> = {
  usage: 'usage: pyjson query [options] PATH [FILE ...]',
  intro: `examples:
  pyjson query .name package.json
  pyjson query . --where '@.level == "error"' --skip-invalid -c app.log
  pyjson query '.rows[]' --fields id,user.name --to csv -o rows.csv data.json
  pyjson query '.rows[]' --where '@.total > 100' --count data.json
  pyjson query '$..id' --with-paths --limit 5 data.json

Prints the values at PATH, with every number spelled as in the input. Each FILE
holds one document, JSON Lines or documents in a row, and may be compressed.
With no FILE, or -, it reads standard input.

PATH is spelled as in jq (. .name .a[] .[0].b .my-key), or is any JSONPath of
RFC 9535 ($..id $.rows[-3:] $.rows[?@.ok].id). A missing member is no result.`,
  sections: [
    ['results', CHOOSING],
    ['form (one of)', FORMS],
    ['output', OUTPUT],
    ['input', INPUT_FLAGS],
  ],
  outro: 'Exit status: 0 for success, even with no results; 1 for invalid input; 2 for\nwrong usage.',
  exclusive: [
    ['--indent', '--tab', '--no-indent', '--compact'],
    ['--width', '--no-indent', '--compact'],
    ['--to', '--count', '--with-paths'],
    ['--with-paths', '--raw-output'],
    FRAMING_FLAGS,
  ],
};
