import { expect, test } from 'vitest';
import { parsePathArgument } from '../../src/cli/path-argument.js';
import { parsePath } from '../../src/jsonpath/parser.js';
import { thrown } from '../support/engines.js';

test.each([
  ['.', '$'],
  ['.name', '$.name'],
  ['.a[]', '$.a[*]'],
  ['.[]', '$[*]'],
  ['.[0].b', '$[0].b'],
  ['.a.[-1]?', '$.a[-1]'],
  ['.my-key.2fa', "$['my-key']['2fa']"],
  ['."a b"["c]"]', "$['a b']['c]']"],
  ['.@timestamp.$ref.é', "$['@timestamp']['$ref'].é"],
  ['.rows[1:3][].id', '$.rows[1:3].id'],
  ['..my-key', "$..['my-key']"],
  ['$.my-key[]', "$['my-key'][*]"],
  ['$.rows[1:3]', '$.rows[1:3]'],
])('%s is %s', (spelling, standard) => {
  expect(parsePathArgument(spelling)).toEqual(parsePath(standard));
});

test.each([
  ['.a | .b', 'is not a path'],
  ['.rows[:5]', 'is not a path'],
  ['keys', 'is not a path'],
  ['rows[0]', "starts with a dot, as in '.rows[0]'"],
  ['$.a[?@.b = 1]', 'index 9: expected ] or a comma'],
])('%s is refused with %s', (program, message) => {
  expect(thrown(() => parsePathArgument(program)).message).toContain(message);
});
