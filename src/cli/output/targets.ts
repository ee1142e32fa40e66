// The flags by which a verb chooses the format and the file of its results.
import { FORMATS, type Format } from '../../query/output/formats.js';
import { type Flag, oneOf } from '../flags.js';

export const TO: Flag<{ format?: Format }> = {
  name: '--to',
  value: 'FORMAT',
  help: Object.entries(FORMATS)
    .map(([name, meaning]) => `${name}: ${meaning}`)
    .join('\n'),
  apply: (options, value) => Object.assign(options, { format: oneOf(value, Object.keys(FORMATS)) }),
};

export const OUTFILE: Flag<{ outfile: string }> = {
  name: '--output',
  short: '-o',
  value: 'FILE',
  help: 'write to FILE, which is replaced only if all goes well',
  apply: (options, outfile) => Object.assign(options, { outfile }),
};
