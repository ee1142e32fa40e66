// node bench/import.js [SPECIFIER...]   how long a new process takes to import each entry point
// PYJSON_BASELINE names the folder of another build of pyjson, which the times are then compared with.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { takeTurns } from './measure.js';
import { execute, here } from './processes.js';
import { figure, ratioOf, timeTable } from './report.js';

const BASELINE = process.env.PYJSON_BASELINE;
const BUILDS = { ...(BASELINE && { baseline: BASELINE }), 'this build': here('..') };
const ROUNDS = Number(process.env.ROUNDS ?? 21);

const entriesOf = (folder) => Object.keys(JSON.parse(readFileSync(join(folder, 'package.json'))).exports);

/** A package can import itself by name, so the process starts in its folder. */
function importTime(folder, specifier) {
  const program = `const start = performance.now();
    await import('${specifier}');
    const end = performance.now();
    console.log(end - start);`;
  process.chdir(folder);
  const ms = Number(execute([process.execPath, '--input-type=module', '--eval', program]));
  return { mean: ms, best: ms };
}

const wanted = process.argv.slice(2);
const rows = {};
for (const entry of entriesOf(BASELINE ?? here('..')).filter((name) => !name.endsWith('.json'))) {
  const specifier = `pyjson${entry.slice(1)}`;
  if (wanted.length > 0 && !wanted.includes(specifier)) continue;
  rows[`\`${specifier}\``] = await takeTurns(Object.keys(BUILDS), ROUNDS, (name) =>
    importTime(BUILDS[name], specifier),
  );
}
console.log(timeTable('Importing an entry point in a new process', rows));
const root = rows['`pyjson`'];
if (root) figure('import ms', root['this build'].ms);
if (root && BASELINE) figure('import', ratioOf(root, 'this build'));
