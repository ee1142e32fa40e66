import { load } from 'pyjson';
import { runTable, SCHEMA_ROW } from './table.js';

const violations = [];
let reachedMarker;
document.addEventListener('securitypolicyviolation', ({ blockedURI }) =>
  blockedURI === 'data' ? reachedMarker() : violations.push(blockedURI),
);

/** Violations are reported late but in order, so this causes one of its own, and returns those that came before it. */
function violationsSoFar() {
  return new Promise((resolve) => {
    reachedMarker = () => resolve(violations);
    new Image().src = 'data:,';
  });
}

globalThis.results = runTable('/large.json', [
  ['a path', 'This runtime has no file paths. Pass a stream, a Blob or a Response.', () => load('a.json')],
  ['no violation of the policy', '', violationsSoFar],
  SCHEMA_ROW,
  ['the schema engine tries eval once', 'eval', violationsSoFar],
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
