// Random documents in random layouts, with a record of where each member is and which comments are its own.
import fc from 'fast-check';
import { loads } from '../../src/index.js';

const SCALARS = `0 1 -0 7 1.0 1.10 2.50 1e3 -0.0 0.1000000000000000000001 9007199254740993 NaN true false null
  "" "a" "\\u0061" "é" "\\u00e9" "//" "/*" ",]" "\\"" "\\\\"`.split(/\s+/);
const KEYS = '"a" "\\u0061" "b" "c" "d" "7" "3" "" "é" "//" "__proto__" "constructor"'.split(' ');

/** A stream of choices that fast-check can shrink. */
export const choices = fc
  .array(fc.noBias(fc.nat(9999)), { minLength: 40, maxLength: 600, size: 'max' })
  .map((numbers) => {
    const chooser = () => {
      let next = 0;
      const below = (limit) => (numbers[next++] ?? 0) % limit;
      return { below, pick: (items) => items[below(items.length)] };
    };
    return Object.assign(chooser, { toString: () => `choices ${numbers}` });
  });

/**
 * Each comment is a different `#n#`. In an irregular document they stand anywhere, and have no known owner.
 * A node has `start`, `end`, and for a member `key`, `keyStart` and `comments`; a container has `members`.
 */
export function randomDocument({ below, pick }, isIrregular) {
  const eol = pick(['\n', '\n', '\r\n']);
  const step = pick(['  ', '\t', ' ', '']);
  let text = '';
  let count = 0;

  function comment(isLine, owner) {
    const name = `#${count++}#`;
    owner?.push(name);
    text += isLine
      ? `// ${name}${pick(['', ' "', ' */', ', ]'])}`
      : `/* ${name}${pick(['', ' //', ' é😀', `${eol} *`])} */`;
  }
  function noise() {
    while (isIrregular && below(2)) {
      const kind = below(6);
      if (kind < 2) comment(kind === 0);
      text += kind === 0 ? eol : pick(['', ' ', '\t', eol, eol]);
    }
  }
  function value(node, indent, depth) {
    node.start = text.length;
    if (depth > 0 && (depth > 3 || below(5) < 3)) text += pick(SCALARS);
    else container(node, indent, depth);
    node.end = text.length;
    return node;
  }
  function container(node, indent, depth) {
    const isArray = below(2) === 0;
    const isMultiline = !isIrregular && below(3) > 0;
    const inner = isMultiline ? indent + step : indent;
    const [padding, space] = [pick(['', ' ']), pick(['', ' '])];
    const length = below(6);
    node.members = [];
    text += isArray ? '[' : '{';
    for (let i = 0; i < length; i++) {
      const member = { key: i, comments: [] };
      noise();
      text += isMultiline ? eol + inner : i === 0 ? padding : space;
      if (isMultiline && below(8) === 1) {
        comment(true);
        text += eol + eol + inner;
      }
      while (isMultiline && below(4) === 1) {
        comment(below(2), member.comments);
        text += eol + inner;
      }
      if (!isIrregular && below(8) === 1) comment(false, member.comments);
      member.keyStart = text.length;
      if (!isArray) {
        const key = pick(KEYS);
        member.key = loads(key);
        text += key;
        noise();
        text += `:${space}`;
        noise();
      }
      node.members.push(value(member, inner, depth + 1));
      noise();
      if (i < length - 1 || below(4) === 1) text += ',';
      if (isMultiline && below(4) === 1) comment(below(2), member.comments);
    }
    noise();
    text += (length === 0 ? '' : isMultiline ? eol + indent : padding) + (isArray ? ']' : '}');
  }

  noise();
  const root = value({}, '', 0);
  noise();
  return { text, root };
}
