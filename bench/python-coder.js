// python/pyjson_coder.py beside Python's json with hand-written hooks, which write and read the same text.
import { execute, here, versionOf } from './processes.js';
import { figure, ratioOf, timeTable } from './report.js';

const variables = { PYTHONPATH: here('../python'), PYTHONDONTWRITEBYTECODE: '1' };
const found = ['python3.10', 'python3.15'].filter(versionOf);
const worst = {};

for (const python of found.length > 0 ? found : ['python3']) {
  const run = (job) => JSON.parse(execute([python, here('python-coder.py'), job], 'pipe', variables));
  const rows = run('times');
  for (const [name, row] of Object.entries(rows)) worst[name] = Math.max(worst[name] ?? 0, ratioOf(row, 'pyjson'));
  console.log(timeTable(`${versionOf(python)}, 10,000 records with a date, a set and a decimal`, rows));
  console.log(`Writing a chain of 200,000 objects and reading it back peaks at ${Math.round(run('chain'))} MB.\n`);
}
for (const [name, ratio] of Object.entries(worst)) figure(`python ${name}`, ratio);
