// The flags that say how output is written.
import type { EncoderOptions } from '../../encode/options.js';
import { type Flag, integerIn } from '../flags.js';

export const LAYOUT: Flag<{ encode: EncoderOptions }>[] = [
  {
    name: '--indent',
    value: 'N',
    help: 'indent by N spaces (default 4)',
    inPython: true,
    apply: ({ encode }, value) => Object.assign(encode, { indent: integerIn(value, -Infinity, 2 ** 20) }),
  },
  {
    name: '--tab',
    help: 'indent with tabs',
    inPython: true,
    apply: ({ encode }) => Object.assign(encode, { indent: '\t' }),
  },
  {
    name: '--no-indent',
    help: 'one line, with spaces',
    inPython: true,
    apply: ({ encode }) => Object.assign(encode, { indent: null }),
  },
  {
    name: '--compact',
    short: '-c',
    help: 'one line, without spaces',
    inPython: true,
    apply: ({ encode }) => Object.assign(encode, { indent: null, separators: [',', ':'] }),
  },
];

export const SORT_KEYS: Flag<{ encode: EncoderOptions }> = {
  name: '--sort-keys',
  short: '-S',
  help: 'sort each object by key',
  inPython: true,
  apply: ({ encode }) => Object.assign(encode, { sortKeys: true }),
};

export const WIDTH: Flag<{ encode: EncoderOptions }> = {
  name: '--width',
  value: 'N',
  help: 'keep an array or object on one line if it fits N columns',
  apply: ({ encode }, value) => Object.assign(encode, { width: integerIn(value, 0) }),
};
