// node bench/schema-issues.js [SEED]   how often one mistake in a document gives one issue, at its place, beside Ajv
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadSync } from '../dist/index.js';
import { jsonSchema } from '../dist/schema/index.js';
import { figure, table } from './report.js';
import { ajvFor, isExact, singleMistakes } from './schema-mistakes.js';

const FOLDER = join(process.env.PYJSON_DATA ?? join(import.meta.dirname, '../../shared/data'), 'real-schemas');
const CASES_OF_EACH_KIND = 200;
const SEED = Number(process.argv[2] ?? 1);

/** Ajv blames an object for a missing or unknown key, and names the key. That counts as the key's place. */
function ajvPaths(schema, allErrors) {
  const validate = ajvFor(schema, { allErrors });
  const pathOf = ({ instancePath, params }) =>
    [instancePath.split('/').slice(1), params.missingProperty ?? params.additionalProperty ?? []].flat();
  return (document) => (validate(document) ? [] : validate.errors.map(pathOf));
}

function ourPaths(schema) {
  const { validate } = jsonSchema(schema, { formats: false })['~standard'];
  return (document) => validate(document).issues?.map(({ path }) => path) ?? [];
}

const counts = {};
for (const name of readdirSync(FOLDER).filter((file) => file.endsWith('.json'))) {
  const schema = loadSync(join(FOLDER, name));
  const cases = singleMistakes(schema, CASES_OF_EACH_KIND, SEED);
  const rivals = [ourPaths(schema), ajvPaths(schema, true), ajvPaths(schema, false)];
  const exact = rivals.map((pathsOf) => cases.filter((one) => isExact(pathsOf(one.document), one)).length);
  counts[name] = [cases.length, ...exact];
}
counts['**all**'] = Object.values(counts).reduce((sums, row) => sums.map((sum, i) => sum + row[i]));
const [total, ours] = counts['**all**'];
figure('schema single mistakes', ours / total);

const rows = Object.entries(counts).map(([name, [cases, ...exact]]) => [
  name,
  cases,
  ...exact.map((count) => `${((100 * count) / cases).toFixed(1)}%`),
]);
console.log(table(['schema', 'cases', 'pyjson', 'Ajv, `allErrors`', 'Ajv, first error'], rows));
