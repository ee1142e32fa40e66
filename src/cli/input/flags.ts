// The flags that say how input is read. Every use of the command takes them from here.
import { detectCharset } from '../../decode/charset/charsets.js';
import { type DecoderOptions, decodeSettings } from '../../decode/options.js';
import type { InputRules } from '../../query/input/rules.js';
import { NO_BYTES } from '../../stream/utf8.js';
import { type Flag, integerIn, oneOf, UsageError } from '../flags.js';

/** Plain data, which can go to a worker thread. */
export interface InputOptions {
  decode: DecoderOptions;
  /** Undefined if no flag has set it. */
  framing?: 'lines' | 'sequence';
  isPython?: boolean;
  skipsInvalid?: boolean;
  schema?: string;
  refs?: string[];
}

function knownEncoding(name: string): string {
  detectCharset(NO_BYTES, name);
  return name;
}

/** The part of the table that also applies to a file that is edited. */
export const READING_FLAGS: Flag<Pick<InputOptions, 'decode'>>[] = [
  {
    name: '--no-allow-nan',
    help: 'refuse NaN and Infinity, which are not standard JSON',
    apply: ({ decode }) => Object.assign(decode, { allowNan: false }),
  },
  {
    name: '--encoding',
    value: 'NAME',
    help: 'such as cp1252; UTF-8, -16 and -32 are detected',
    apply: ({ decode }, value) => Object.assign(decode, { encoding: knownEncoding(value) }),
  },
  {
    name: '--max-depth',
    value: 'N',
    help: 'deepest nesting (default 1000)',
    apply: ({ decode }, value) => Object.assign(decode, { maxDepth: integerIn(value, 0) }),
  },
  {
    name: '--max-int-digits',
    value: 'N',
    help: 'longest integer (default 4300; 0 for no limit)',
    apply: ({ decode }, value) => Object.assign(decode, { maxIntDigits: integerIn(value, 0) }),
  },
  {
    name: '--max-bytes',
    value: 'N',
    help: 'largest value that must be held in memory (default 1 GiB)',
    apply: ({ decode }, value) => Object.assign(decode, { maxBytes: integerIn(value, 0) }),
  },
];

export const INPUT_FLAGS: Flag<InputOptions>[] = [
  {
    name: '--json-lines',
    help: 'each line is a document',
    inPython: true,
    apply: (options) => Object.assign(options, { framing: 'lines' }),
  },
  {
    name: '--json-stream',
    help: 'documents follow one another, in any layout',
    apply: (options) => Object.assign(options, { framing: 'sequence' }),
  },
  {
    name: '--skip-invalid',
    help: 'skip the lines that are not JSON, and say how many',
    apply: (options) => Object.assign(options, { skipsInvalid: true }),
  },
  {
    name: '--from',
    value: 'FORMAT',
    help: 'json (default), jsonc for comments and trailing commas,\nor python for Python literals',
    apply: (options, value) => {
      const format = oneOf(value, ['json', 'jsonc', 'python']);
      options.decode.jsonc = format === 'jsonc';
      options.isPython = format === 'python';
    },
  },
  ...READING_FLAGS,
  {
    name: '--schema',
    value: 'FILE',
    help: 'validate against a JSON Schema',
    apply: (options, schema) => Object.assign(options, { schema }),
  },
  {
    name: '--ref',
    value: 'FILE',
    help: 'a schema that it refers to, if not beside it; repeatable',
    apply: (options, file) => Object.assign(options, { refs: [...(options.refs ?? []), file] }),
  },
];

export const FRAMING_FLAGS = ['--json-lines', '--json-stream'];

/** @throws UsageError */
export function checkInput({ framing, isPython, schema, refs }: InputOptions, files: readonly string[]): void {
  if (isPython && framing === 'sequence')
    throw new UsageError('argument --json-stream: not allowed with --from python');
  if (refs && schema === undefined) throw new UsageError('argument --ref: needs --schema');
  if (files.indexOf('-') !== files.lastIndexOf('-')) throw new UsageError('standard input (-) can be read only once');
}

/** The rules by which a verb reads: any documents, of which the last value of a repeated key counts. */
export const rulesOf = ({ decode, framing, skipsInvalid }: InputOptions): InputRules => ({
  settings: decodeSettings(decode),
  framing: framing === 'lines' ? 'lines' : 'any',
  repeatedKeys: 'last',
  invalidLines: skipsInvalid ? 'skip' : 'fail',
});
