import { load } from 'pyjson';
import { runTable, SCHEMA_ROW } from './table.js';

const violations = [];
document.addEventListener('securitypolicyviolation', (event) => violations.push(event.blockedURI));

const settle = () => new Promise((resolve) => setTimeout(resolve, 100));

globalThis.results = runTable('/large.json', [
  ['a path', 'This runtime has no file paths. Pass a stream, a Blob or a Response.', () => load('a.json')],
  ['no violation of the policy', '', () => settle().then(() => violations)],
  SCHEMA_ROW,
  ['the schema engine tries eval once', 'eval', () => settle().then(() => violations)],
  [
    'the policy is in force',
    'EvalError',
    () => {
      try {
        return new Function('');
      } catch (error) {
        return error.name;
      }
    },
  ],
]);
