// The oracle: CPython 3.15 in the full run, if it is on the PATH, and otherwise Pyodide's 3.14.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadPyodide, version } from 'pyodide';
import { ENV } from './command.js';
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

/** Pyodide has 3.14.2, which calls a whole escape invalid if the text ends after it. Later releases do not. */
const BACKPORT = String.raw`
import json, re
def raw_decode(self, s, idx=0, released=json.JSONDecoder.raw_decode):
    try:
        return released(self, s, idx)
    except json.JSONDecodeError as e:
        if e.msg != r'Invalid \uXXXX escape' or not re.fullmatch('u[0-9a-fA-F]{4}', s[e.pos:]): raise
    return released(json.JSONDecoder(strict=self.strict, parse_int=str), s + ' ', idx)
json.JSONDecoder.raw_decode = raw_decode
`;

async function inPyodide() {
  if (!existsSync(IMAGE)) await saveImage();
  const pyodide = await loadPyodide({ _loadSnapshot: readFileSync(IMAGE) });
  pyodide.runPython(BACKPORT);
  return (program, cases) => pyodide.runPython(`${program}\nanswer`, { globals: pyodide.toPy({ cases }) });
}

function inCurrentPython(program, cases) {
  const source = `import os, sys\ncases = sys.stdin.read()\n${program}\nos.fdopen(3, 'w').write(answer)`;
  const options = {
    env: ENV,
    input: cases,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  };
  const { status, stderr, output } = spawnSync('python3.15', ['-I', '-X', 'utf8', '-c', source], options);
  if (status !== 0) throw new Error(stderr);
  return output[3];
}

export const usesCurrentPython =
  process.env.PYJSON_FULL === 'true' && spawnSync('python3.15', ['--version']).status === 0;

const execute = usesCurrentPython ? inCurrentPython : await inPyodide();

/** Runs `source` in CPython, and returns what its function `run` gives for each case. */
export function python(source, cases) {
  const program = `import json, ast\n${source}\nanswer = json.dumps([run(case) for case in json.loads(cases)])`;
  return JSON.parse(execute(program, JSON.stringify(cases)));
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
