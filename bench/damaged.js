// node --expose-gc bench/damaged.js   loadLines with onError, on a log with stray bytes and on the same log without
import { loadLines } from '../dist/index.js';
import { many, record } from './inputs.js';
import { race } from './measure.js';
import { figure, ratioOf, timeTable } from './report.js';

const LINES = 30_000;

/** A log in which every nth line has the character `stray` as one code unit. */
function logOf(line, nth, stray, encoding) {
  const lines = many(LINES, (i) => {
    const [before, after] = `${JSON.stringify(line(i))}\n`.split('§');
    const middle = Buffer.from(i % nth === nth - 1 ? stray : 'e', encoding === 'utf8' ? 'latin1' : encoding);
    return Buffer.concat([Buffer.from(before, encoding), middle, Buffer.from(after, encoding)]);
  });
  return Buffer.concat(lines);
}

function reading(bytes, expectedErrors) {
  return async () => {
    let [values, errors] = [0, 0];
    for await (const _ of loadLines(bytes, { onError: () => errors++ })) values++;
    if (errors !== expectedErrors || values + errors !== LINES)
      throw new Error(`${values} values and ${errors} errors`);
  };
}

const short = (i) => ({ time: 1_700_000_000 + i, level: 'info', message: `request ${i} from caf§` });
const long = (i) => ({ ...record(i), place: 'caf§' });
const russian = (i) => ({ id: i, text: `${'съешь же ещё этих мягких булок '.repeat(4)}§` });

const rows = {};
for (const [name, line, nth, stray = 'é', encoding = 'utf8'] of [
  ['short lines, Latin-1 in 1 of 200', short, 200],
  ['records, Latin-1 in 1 of 200', long, 200],
  ['records, Latin-1 in 1 of 1,000', long, 1000],
  ['Russian text, Latin-1 in 1 of 200', russian, 200],
  ['UTF-16, a lone surrogate in 1 of 200', long, 200, '\ud800', 'utf16le'],
]) {
  const clean = reading(logOf(line, Infinity, stray, encoding), 0);
  rows[name] = await race({ clean, damaged: reading(logOf(line, nth, stray, encoding), LINES / nth) }, { rounds: 7 });
}
figure(
  'stray bytes',
  Math.max(
    ...Object.values(rows)
      .slice(0, -1)
      .map((row) => ratioOf(row, 'damaged')),
  ),
);
console.log(timeTable('`loadLines` with `onError`', rows));
