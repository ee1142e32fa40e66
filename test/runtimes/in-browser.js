import { load } from 'pyjson';
import { LARGE, runTable, SCHEMA_ROW } from './table.js';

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

const allowsKernel = location.pathname === '/allows';

/** Reads enough to have the kernel fetched, and waits until it is compiled or refused. Returns whether it was compiled. */
async function askForKernel() {
  const { instantiate } = WebAssembly;
  const compiled = new Promise((resolve) => {
    WebAssembly.instantiate = (...values) => {
      const instance = instantiate(...values);
      resolve(instance);
      return instance;
    };
  }).then(Boolean, () => false);
  await load(new Response(LARGE));
  return compiled;
}

const hasKernel = askForKernel();
const kernelViolations = allowsKernel ? [] : ['wasm-eval'];

const rows = [
  ['the kernel', `${allowsKernel}`, () => hasKernel],
  ['a path', 'This runtime has no file paths. Pass a stream, a Blob or a Response.', () => load('a.json')],
  ['no other violation of the policy', `${kernelViolations}`, violationsSoFar],
  SCHEMA_ROW,
  ['the schema engine tries eval once', `${[...kernelViolations, 'eval']}`, violationsSoFar],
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
];
globalThis.results = hasKernel.then(() => runTable('/large.json', rows));
