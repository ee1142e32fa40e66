// Compiles a filter for the kernel (assembly/query/filter.ts). It takes the comparisons of one member with a literal,
// and the tests that a member exists. All else is unknown to it, and is decided by the filter's own function.
import type { Operand } from '../jsonpath/parser.js';
import { keysOf } from '../jsonpath/query.js';
import { Instruction, Order, QueryAddress, Test } from '../kernel/query-contract.js';
import { bytesOf } from '../stream/utf8.js';
import type { Captures } from './selection.js';

const ORDERS: Record<string, number> = {
  '==': Order.Equal,
  '!=': Order.Less | Order.Greater | Order.Unordered,
  '<': Order.Less,
  '<=': Order.Less | Order.Equal,
  '>': Order.Greater,
  '>=': Order.Greater | Order.Equal,
};

const mirrored = (operator: string): string => operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<'));

type Step = readonly [test: Test, capture?: number, orders?: number, literal?: number | Uint8Array];

function comparison(captures: Captures, { query }: Operand, operator: string, { literal }: Operand): Step {
  const keys = query && keysOf(query);
  if (!keys || literal === undefined || typeof literal === 'bigint') return [Test.Unknown];
  const capture = captures.add(keys);
  if (typeof literal === 'number') return [Test.Number, capture, ORDERS[operator], literal];
  return [typeof literal === 'string' ? Test.String : Test.Keyword, capture, ORDERS[operator], bytesOf(`${literal}`)];
}

function stepsOf(captures: Captures, { operator, parts = [], query }: Operand): Step[] {
  const [left, right] = parts;
  if (operator === '!') return [...stepsOf(captures, left), [Test.Not]];
  if (operator === '&&' || operator === '||') {
    const join: Step = [operator === '&&' ? Test.And : Test.Or];
    return parts.flatMap((part, i) => (i === 0 ? stepsOf(captures, part) : [...stepsOf(captures, part), join]));
  }
  if (operator) {
    return [
      left.query ? comparison(captures, left, operator, right) : comparison(captures, right, mirrored(operator), left),
    ];
  }
  const keys = query && keysOf(query);
  return [keys ? [Test.Exists, captures.add(keys)] : [Test.Unknown]];
}

/** The instructions and then the text of their literals, for `QueryAddress.Program`. It adds the captures that it needs. */
export function compileFilter(filter: Operand, captures: Captures): Uint8Array {
  const steps = stepsOf(captures, filter);
  let textAt = (steps.length + 1) * Instruction.Size;
  const textLength = steps.reduce(
    (sum, [, , , literal]) => sum + (typeof literal === 'object' ? literal.length : 0),
    0,
  );
  const program = new Uint8Array(textAt + textLength);
  const view = new DataView(program.buffer);
  for (const [i, [test, capture = 0, orders = 0, literal = 0]] of steps.entries()) {
    const at = i * Instruction.Size;
    view.setInt32(at, test, true);
    view.setInt32(at + Instruction.Capture, capture, true);
    view.setInt32(at + Instruction.Orders, orders, true);
    if (typeof literal === 'number') {
      view.setFloat64(at + Instruction.Literal, literal, true);
      continue;
    }
    view.setInt32(at + Instruction.Literal, QueryAddress.Program + textAt, true);
    view.setInt32(at + Instruction.Literal + 4, literal.length, true);
    program.set(literal, textAt);
    textAt += literal.length;
  }
  return program;
}
