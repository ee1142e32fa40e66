// The writing kernel. JavaScript walks a value and lists its parts on a tape, and this turns the tape into JSON.
export { fillSpellingTables } from '../spell/tables';
export { setLayout, startAt, writeTape } from './tape';
export { isAscii, toUtf16 } from './text';
