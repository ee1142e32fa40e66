import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadPyodide, version } from 'pyodide';
import { ROOT } from './data.js';

// CPython takes seconds to start, and a fraction of that to resume from an image of its memory.
const IMAGE = join(ROOT, `node_modules/.cache/pyjson/cpython-${version}`);

async function saveImage() {
  const started = await loadPyodide({ _makeSnapshot: true });
  started.runPython('import ast, json, json.tool, random, sys; assert sys.version_info[:2] == (3, 14)');
  mkdirSync(dirname(IMAGE), { recursive: true });
  writeFileSync(`${IMAGE}.${process.pid}`, started.makeMemorySnapshot());
  renameSync(`${IMAGE}.${process.pid}`, IMAGE);
}

if (!existsSync(IMAGE)) await saveImage();
const pyodide = await loadPyodide({ _loadSnapshot: readFileSync(IMAGE) });

/** Runs `source` in CPython 3.14, and returns what its function `run` gives for each case. */
export function python(source, cases) {
  const globals = pyodide.toPy({ cases: JSON.stringify(cases) });
  const program = `import json, ast\n${source}\njson.dumps([run(case) for case in json.loads(cases)])`;
  return JSON.parse(pyodide.runPython(program, { globals }));
}

const ROUND_TRIP = `
NAMES = {'sortKeys': 'sort_keys', 'ensureAscii': 'ensure_ascii', 'allowNan': 'allow_nan', 'checkCircular': 'check_circular'}
def run(case):
    try:
        value = json.loads(case['text'], strict=case.get('strict', True))
        return {'text': json.dumps(value, **{NAMES.get(k, k): v for k, v in case.get('options', {}).items()})}
    except json.JSONDecodeError as e:
        return {'error': [str(e), e.msg, e.lineno, e.colno]}
    except ValueError as e:
        return {'refused': str(e)}
`;

/** `json.dumps(json.loads(text), **options)`, or the error, for each `{ text, options, strict }`. */
export const pythonRoundTrip = (cases) => python(ROUND_TRIP, cases);
