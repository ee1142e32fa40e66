// The tests of python/pyjson_coder.py against the Coder, for any interpreter.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { float, loads, RawNumber } from '../../src/index.js';
import { FORMAT_1, FORMAT_2 } from '../golden/values.js';
import { scaled, thinned } from '../support/counts.js';
import { customCoder, Node } from '../support/custom-types.js';
import { sample } from '../support/documents.js';
import { expectSameGraph } from '../support/graphs.js';
import { deepGraph, graph } from '../support/random-graphs.js';

/** Reads each text and writes it again, with the types of `customCoder`. */
const ECHO = `
import pyjson_coder
class Vector:
    def __init__(self, x, y): self.x, self.y = x, y
class Complex(Vector): pass
class Node: pass
coder = pyjson_coder.Coder()
coder.register_class(Vector, encode=lambda v: [v.x, v.y], decode=lambda xy: Vector(*xy))
coder.register_class(Complex, tag='__complex__', flat=True,
    encode=lambda z: {'real': z.x, 'imag': z.y}, decode=lambda z: Complex(z['real'], z['imag']))
coder.register_class(Node, flat=True)
def run(case):
    text, options = case
    # A ZonedDateTime is read as a datetime, which only exact would write as one.
    if not options.get('exact'): text = text.replace('[Europe/Paris]', '[Nowhere]')
    return coder.dumps(coder.loads(text), **options).replace('[Nowhere]', '[Europe/Paris]')`;

const UNIT_TESTS = `
import io, unittest
def run(name):
    output = io.StringIO()
    unittest.TextTestRunner(output).run(unittest.defaultTestLoader.loadTestsFromName(name))
    return output.getvalue()`;

export const expectUnitTestsToPass = (python, name) =>
  expect(python(UNIT_TESTS, [name])[0]).toMatch(/Ran \d\d tests.*\n\nOK\n$/);

/** Pyodide keeps the module between calls, so the switch is set for each case, and then restored. */
const WITHOUT_FAST_PATHS = `
import pyjson_coder
def run(case, run=run, levels=pyjson_coder._FAST_LEVELS):
    pyjson_coder._FAST_LEVELS = 0
    try: return run(case)
    finally: pyjson_coder._FAST_LEVELS = levels`;

/** Declares the same tests with the module's fast paths on and off. */
export function onBothPaths(python, declare) {
  describe('with the fast paths', () => declare(python));
  describe('without the fast paths', () => declare((source, cases) => python(source + WITHOUT_FAST_PATHS, cases)));
}

const coder = customCoder();

/** Makes the two documented changes to numbers: without `exact` a Float is a number, and a Decimal has its spelling. */
const withPythonNumbers = customCoder()
  .register({ tag: '__Float__', decode: Number })
  .register({ tag: '__RawNumber__', decode: (text) => new RawNumber(text.replace('e', 'E+')) });

/** A set has no order in Python, so each Set of several elements travels with an array of them. */
function withSetOrders(value) {
  const reached = new Set([value]);
  for (const item of reached) {
    if (typeof item !== 'object' || item === null || ArrayBuffer.isView(item)) continue;
    const own = Object.getOwnPropertyNames(item).map((key) => item[key]);
    for (const part of item instanceof Set ? item : item instanceof Map ? [...item].flat() : own) reached.add(part);
  }
  return [value, [...reached].filter((item) => item instanceof Set && item.size > 1).map((set) => [set, [...set]])];
}

function restoreSetOrders([value, orders]) {
  for (const [set, elements] of orders) {
    expect(set.size).toBe(elements.length);
    for (const element of elements) {
      expect(set.delete(element), 'the Set has the element').toBe(true);
      set.add(element);
    }
  }
  return value;
}

export const coderSuite = (python) => onBothPaths(python, roundTrips);

function roundTrips(python) {
  const echo = (texts, options = {}) =>
    python(
      ECHO,
      texts.map((text) => [text, options]),
    );

  // Pyodide is slow to import unittest, so only the full run has these.
  test.each(thinned(['test_pyjson_coder'], () => false))('the unit tests in %s', (name) =>
    expectUnitTestsToPass(python, name),
  );

  test.each([
    ['random graphs', sample(graph, 2000), {}],
    ['random graphs, with keys sorted', sample(graph, 500), { sort_keys: true, ensure_ascii: false }],
    ['deep random graphs', sample(deepGraph, 10), {}],
  ])('%s come back unchanged', (_, graphs, options) => {
    const values = graphs.map((value) => withPythonNumbers.loads(coder.dumps(value)));
    const texts = values.map((value) => coder.dumps(withSetOrders(value), { sortKeys: options.sort_keys }));
    for (const [i, text] of echo(texts, options).entries())
      expectSameGraph(restoreSetOrders(coder.loads(text)), values[i], texts[i].slice(0, 2000));
  });

  test('with exact, Floats and Temporal values come back unchanged', () => {
    const value = [
      [float(2), float(-0), 0.5, 2 ** 53],
      Temporal.Instant.from('1969-12-31T23:59:59.999999Z'),
      ...[
        '02:30+02:00[Europe/Paris]',
        '02:30+01:00[Europe/Paris]',
        '00:00Z[UTC]',
        '00:00Z[+00:00]',
        '00:00Z[-03:30]',
      ].map((time) => Temporal.ZonedDateTime.from(`2026-10-25T${time}`)),
      Temporal.ZonedDateTime.from('1900-01-01T00:00[Europe/Paris]'),
      ...['0001-01-01', '-000001-01-01'].map((text) => Temporal.PlainDate.from(text)),
      ...['PT0S', '-P3DT4H5M6.000007S', 'P1W', 'PT0.000000001S'].map((text) => Temporal.Duration.from(text)),
    ];
    expectSameGraph(coder.loads(echo([coder.dumps(value)], { exact: true })[0]), value);
  });

  const GOLDEN = [FORMAT_1, FORMAT_2].flatMap((values, i) =>
    Object.keys(values).map((name) => `format-${i + 1}/${name}`),
  );

  test.each(GOLDEN)('the golden file %s opens, and is written back', (name) => {
    const text = readFileSync(new URL(`../golden/${name}.json`, import.meta.url), 'utf8');
    const back = coder.loads(echo([text], { exact: name.endsWith('temporal') })[0]);
    // A Set of a number and a string has no fixed order in Python.
    if (name === 'format-1/built-ins') back[2][0] = new Set([...back[2][0]].sort());
    expectSameGraph(back, withPythonNumbers.loads(text), name);
  });

  test('a chain of 20,000 objects', () => {
    const nodes = Array.from({ length: scaled(20_000, 10) }, (_, id) => Object.assign(new Node(), { id }));
    for (const [i, node] of nodes.entries()) Object.assign(node, { next: nodes[i + 1], previous: nodes[i - 1] });
    expectSameGraph(coder.loads(echo([coder.dumps(nodes[0])])[0]), nodes[0]);
  });

  test('plain data as deep as the Coder writes it', () => {
    const text = `${'['.repeat(1000)}${']'.repeat(1000)}`;
    expectSameGraph(coder.loads(echo([text])[0]), loads(text));
  });

  test('a class with encode in Python, whose fields JavaScript copies, at every depth', () => {
    const source = `
import pyjson_coder
class Node: pass
coder = pyjson_coder.Coder()
coder.register_class(Node, encode=lambda node: {'id': 1}, decode=lambda fields: Node())
def run(depth):
    value = []
    for _ in range(depth): value = [Node(), value]
    return coder.dumps(value)`;
    expect(coder.loads(python(source, [250])[0]).flat(Infinity)).toStrictEqual(
      new Array(250).fill(Object.assign(new Node(), { id: 1 })),
    );
  });
}
