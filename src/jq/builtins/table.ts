// Every builtin, by its name and number of arguments.
import { COLLECTIONS } from './collections.js';
import { CONTAINMENT } from './containment.js';
import { DATES } from './dates/table.js';
import { type Builtin, type Builtins, pure, type Selector } from './define.js';
import { GENERATORS, SELECTORS } from './generators.js';
import { HOST, REPORTERS } from './host.js';
import { MATH } from './math.js';
import { ORDERING } from './ordering.js';
import { PATHS } from './paths.js';
import { REGEX } from './regex/table.js';
import { STRINGS } from './strings.js';

const SELECTING = [SELECTORS, REPORTERS];
const COMPUTING: Builtins[] = [
  COLLECTIONS,
  CONTAINMENT,
  DATES,
  GENERATORS,
  HOST,
  MATH,
  ORDERING,
  PATHS,
  REGEX,
  STRINGS,
  { 'builtins/0': pure(() => builtinNames()) },
];

export const selectorNamed = (name: string): Selector | undefined => SELECTING.find((family) => name in family)?.[name];

export const builtinNamed = (name: string): Builtin | undefined => COMPUTING.find((family) => name in family)?.[name];

export const builtinNames = (): string[] =>
  [...SELECTING, ...COMPUTING].flatMap(Object.keys).filter((name) => !name.startsWith('_'));
