import { expect, test } from 'vitest';
import { filterFor } from '../../src/cli/path/jq-hints.js';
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
  ['.a | .b', "pyjson query '$.a.b'"],
  ['select(.level == "error")', `pyjson query '$' --where '@.level == "error"'`],
  ['.[] | select(.a > 1 and .b) | {a, c}', "pyjson query '$[*]' --where '@.a > 1 && @.b' --fields a,c"],
  ['.rows[] | select(.n < 2) | .id', "pyjson query '$.rows[?@.n < 2].id'"],
  ['select(.ok) | .user.id', "pyjson query '$' --where '@.ok' --fields user.id"],
  ['.rows | length', "pyjson query '$.rows[*]' --count"],
  ['map(.id)', "pyjson query '$[*].id' --to array"],
  ['.[] | [.a, .b] | @csv', "pyjson query '$[*]' --fields a,b --to csv"],
  ['.rows[:5]', "pyjson query '$.rows[:5]' --to array"],
  ['limit(3; .[])', "pyjson query '$[*]' --limit 3"],
  ['..', "pyjson query '$..*'"],
  ['sort_by(.a)', 'A path only selects'],
  ['keys', 'pyjson --paths'],
  ['rows[0]', "starts with a dot, as in '.rows[0]'"],
  ['$.a[?@.b = 1]', 'index 9: expected ] or a comma'],
])('%s is refused with %s', (program, hint) => {
  expect(thrown(() => parsePathArgument(program)).message).toContain(hint);
});

test.each([
  ['.level == "a.b or c"', '@.level == "a.b or c"'],
  ['level = error AND n >= 1.5', '@.level == "error" && @.n >= 1.5'],
  ['@.my-key[0].b != null', "@['my-key'][0].b != null"],
  ['. > 2', '@ > 2'],
  ['.msg | startswith("GET")', 'search(@.msg, "^GET")'],
  ['(.tags | length) > 1', 'length(@.tags) > 1'],
  ['.a + 1 > 2', undefined],
])('the filter for %s is %s', (expression, filter) => {
  expect(filterFor(expression)).toBe(filter);
});
