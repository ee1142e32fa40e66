import { expect, test } from 'vitest';
import { run, script } from '../support/command.js';
import { customCoder, Node, Vector } from '../support/custom-types.js';
import { expectSameGraph } from '../support/graphs.js';

const LINKS = {
  objects: (next) => ({ next }),
  'objects, both ways': (next) => Object.assign(next, { previous: { next } }).previous,
  'a class, both ways': (next) => Object.assign(next, { previous: Object.assign(new Node(), { next }) }).previous,
  'a codec with only decode': (next) => new Vector(next, 0),
  Sets: (next) => new Set([next]),
  'Maps and their keys': (next) => new Map([[new Map([['next', next]]), 0]]),
  causes: (cause) => Object.assign(new Error('', { cause }), { stack: '' }),
};

test.each(Object.entries(LINKS))('100,000 nodes that are linked through %s', (_, link) => {
  let head = {};
  for (let i = 0; i < 100_000; i++) head = link(head);
  const own = customCoder();
  expectSameGraph(own.loads(own.dumps(head)), head);
});

function inHeap(megabytes, source) {
  const entry = JSON.stringify(new URL('../../dist/coder/index.js', import.meta.url));
  const program = script(`const { coder } = await import(${entry}); ${source}`);
  const { stdout, stderr } = run(process.execPath, [`--max-old-space-size=${megabytes}`, ...program]);
  return stdout + stderr;
}

test('eight million integers beside a shared object fit a 512 MB heap', () => {
  const source = `const shared = {};
    const numbers = Array.from({ length: 8e6 }, (_, i) => i);
    const back = coder.loads(coder.dumps({ numbers, a: shared, b: shared }));
    const forward = coder.loads(json.dumps([{ __Ref__: 1 }, numbers, { __Shared__: [1, {}] }]));
    console.log(back.a === back.b, back.numbers.at(-1), forward[0] === forward[2]);`;
  expect(inHeap(512, source)).toBe('true 7999999 true\n');
});

test('a doubly linked list of 400,000 instances fits a 512 MB heap', () => {
  const source = `class Link { constructor(next) { this.next = next; this.previous = null; } }
    function list() {
      let head = new Link(null);
      for (let i = 1; i < 400_000; i++) { head.previous = new Link(head); head = head.previous; }
      return head;
    }
    coder.registerClass(Link);
    let count = 1;
    for (let link = coder.loads(coder.dumps(list())); link.next?.previous === link; link = link.next) count++;
    console.log(count);`;
  expect(inHeap(512, source)).toBe('400000\n');
});

test.each([
  ['a codec', 256, 'coder.registerClass(A, { encode: () => ({ a: new A() }), decode: Object }).dumps(new A())'],
  ['default', 256, 'coder.dumps(new A(), { default: () => [new A()] })'],
  ['a getter', 2048, 'const more = () => ({ get a() { return more(); } }); coder.dumps(more())'],
])('%s that makes objects without end is refused within %i MB', (_, megabytes, call) => {
  const source = `class A {} try { ${call} } catch (error) { console.log(error.code, error.message); }`;
  expect(inHeap(megabytes, source)).toMatch(/^max-depth .*without end/);
});

test('holes take no memory', () => {
  const source = `const runs = (count, length) => '[' + Array(length).fill('{"__Hole__": ' + count + '}, 1') + ']';
    const many = coder.loads('[' + Array(10_000).fill(runs(3e7, 1)) + ']');
    console.log(many[9999].length, coder.loads(runs(999, 30_000)).length);`;
  expect(inHeap(48, source)).toBe('30000001 30000000\n');
});
