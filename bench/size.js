// npm run size   what a browser bundle weighs
import { bundle } from '../scripts/bundle.js';
import { table } from './report.js';

const IMPORTS = [
  "{ dumps, loads } from 'pyjson'",
  "{ dumps } from 'pyjson'",
  "{ loads } from 'pyjson'",
  "* from 'pyjson'",
  "* from 'pyjson/coder'",
  "* from 'pyjson/compat'",
  "* from 'pyjson/edit'",
  "* from 'pyjson/python'",
  "* from 'pyjson/schema'",
  "{ parse, stringify } from 'lossless-json'",
  "{ parse, stringify } from 'devalue'",
];

const rows = IMPORTS.map((names) => [`\`${names}\``, `${(bundle(`export ${names}`).gzipped / 1000).toFixed(1)} kB`]);
console.log(table(['import', 'minified and gzipped'], rows));
