// Compiles a filter for the kernel (assembly/query/filter.ts). It takes the comparisons of one member with a literal,
// and the tests that a member exists. All else is unknown to it, and is decided by the filter's own function.
import type { Operand } from '../jsonpath/parser.js';
import { keysOf, type Query } from '../jsonpath/query.js';
import { Instruction, Order, QueryAddress, Test } from '../kernel/query-contract.js';
import { bytesOf } from '../stream/utf8.js';
import type { Plan } from './path-program.js';
import type { Matching } from './input/kernel-matcher.js';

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

function comparison(plan: Plan, { query }: Operand, operator: string, { literal }: Operand): Step {
  const keys = query && keysOf(query);
  if (!keys || literal === undefined || typeof literal === 'bigint') return [Test.Unknown];
  const { capture } = plan.fieldAt(keys);
  if (typeof literal === 'number') return [Test.Number, capture, ORDERS[operator], literal];
  return [typeof literal === 'string' ? Test.String : Test.Keyword, capture, ORDERS[operator], bytesOf(`${literal}`)];
}

function stepsOf(plan: Plan, { operator, parts = [], query }: Operand): Step[] {
  const [left, right] = parts;
  if (operator === '!') return [...stepsOf(plan, left), [Test.Not]];
  if (operator === '&&' || operator === '||') {
    const join: Step = [operator === '&&' ? Test.And : Test.Or];
    return parts.flatMap((part, i) => (i === 0 ? stepsOf(plan, part) : [...stepsOf(plan, part), join]));
  }
  if (operator) {
    return [left.query ? comparison(plan, left, operator, right) : comparison(plan, right, mirrored(operator), left)];
  }
  const keys = query && keysOf(query);
  return [keys ? [Test.Exists, plan.fieldAt(keys).capture] : [Test.Unknown]];
}

/** The instructions and then the text of their literals, for `QueryAddress.Program`. It adds the captures that it needs. */
function programFor(plan: Plan): Uint8Array {
  const steps = plan.filter ? stepsOf(plan, plan.filter) : [];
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

/** What the kernel needs in order to find and test the results at a simple path. */
export function matchingFor(plan: Plan, path: Query): Matching {
  const program = programFor(plan);
  return { program, queries: plan.queriesAt(path), settings: plan.settings };
}
