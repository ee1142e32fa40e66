// python/pyjson_coder.py beside Python's json with hand-written hooks, which write and read the same text.
import { execute, here, versionOf } from './processes.js';
import { timeTable } from './report.js';

const variables = { PYTHONPATH: here('../python'), PYTHONDONTWRITEBYTECODE: '1' };
const found = ['python3.10', 'python3.15'].filter(versionOf);

for (const python of found.length > 0 ? found : ['python3']) {
  const run = (job) => JSON.parse(execute([python, here('python-coder.py'), job], 'pipe', variables));
  console.log(timeTable(`${versionOf(python)}, 10,000 records with a date, a set and a decimal`, run('times')));
  console.log(`Writing a chain of 200,000 objects and reading it back peaks at ${Math.round(run('chain'))} MB.\n`);
}
