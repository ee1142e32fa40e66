// Every builtin, by its name and number of arguments.
import { COLLECTIONS } from './collections.js';
import { CONTAINMENT } from './containment.js';
import { DATES } from './dates/table.js';
import { type Builtin, type Builtins, type PathBuiltin, pure } from './define.js';
import { GENERATORS, PATH_BUILTINS } from './generators.js';
import { HOST, REPORTERS } from './host.js';
import { MATH } from './math.js';
import { ORDERING } from './ordering.js';
import { PATHS } from './paths.js';
import { REGEX } from './regex/table.js';
import { STRINGS } from './strings.js';

const PATH_FAMILIES = [PATH_BUILTINS, REPORTERS];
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

export const pathBuiltinNamed = (name: string): PathBuiltin | undefined =>
  PATH_FAMILIES.find((family) => name in family)?.[name];

export const builtinNamed = (name: string): Builtin | undefined => COMPUTING.find((family) => name in family)?.[name];

export const builtinNames = (): string[] =>
  [...PATH_FAMILIES, ...COMPUTING].flatMap(Object.keys).filter((name) => !name.startsWith('_'));
