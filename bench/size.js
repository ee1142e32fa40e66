// npm run size   what a browser bundle weighs
import { splitBundle } from '../scripts/bundle.js';
import { publicEntries } from '../scripts/entries.js';
import { table } from './report.js';

const IMPORTS = [
  ...['dumps, loads', 'dumps', 'loads', 'load', 'items'].map((names) => `{ ${names} } from 'pyjson'`),
  ...publicEntries.map((name) => `* from '${`pyjson/${name}`.replace('/index', '')}'`),
  "{ parse, stringify } from 'lossless-json'",
  "{ parse, stringify } from 'devalue'",
];

const kilobytes = (size) => (size > 0 ? `${(size / 1000).toFixed(1)} kB` : '');

const rows = IMPORTS.map((names) => {
  const { first, later } = splitBundle(`export ${names}`);
  return [`\`${names}\``, kilobytes(first), kilobytes(later)];
});
console.log(table(['import', 'first chunk, minified and gzipped', 'later chunk'], rows));
