// Where we differ from jq on purpose: the table in docs/reference/jq.md.
import { expect, test } from 'vitest';
import { compile, toJson } from '../../src/jq/engine.js';
import { withEachEngine } from '../support/engines.js';
import { outcome, parse } from './support.js';

const ID = '1700000000000000001';

test.each([
  [
    '. + 1, . - 2, . * 3, . % 10, -., abs, floor, round',
    ID,
    `1700000000000000002 1699999999999999999 5100000000000000003 1 -${ID} ${ID} ${ID} ${ID}`,
  ],
  ['. - 1700000000000000000 | ., [5, 6][.]', ID, '1 6'],
  ['. * 7 / 7, (. - 1) / 1000, . / 2', ID, `${ID} 1700000000000000 8.5e+17`],
  ['. + 1.0, . + 0.5, . * 1e2', ID, `1700000000000000002 1.7e+18 ${ID}00`],
  [
    '9007199254740991 + 2, 94906267 * 94906267, -9007199254740991 - 2',
    'null',
    '9007199254740993 9007199515875289 -9007199254740993',
  ],
  ['reduce range(1; 26) as $n (1; . * $n)', 'null', '15511210043330985984000000'],
  ['[range(.; . + 2)] | ., add', ID, `[${ID},1700000000000000002] 3400000000000000003`],
  ['[. + 1, ., . - 1, .] | unique | length, (.[1] == .[0]), max', ID, '3 false 1700000000000000002'],
  ['tostring | ., tonumber + 0, fromjson + 0', ID, `"${ID}" ${ID} ${ID}`],
  ['[.] as $ids | (. + 1, ., . - 1) | IN($ids[])', ID, 'false true false'],
  [
    'pow(2; 64) == 18446744073709551616, 1e23 == 100000000000000000000000, 0.1 == 0.10, 1e1000 > 1e999',
    'null',
    'true true true true',
  ],
  [
    '., map(tostring)[0], map(. + 0)',
    '[1.50,1e2,NaN,-Infinity,-0,1E400]',
    '[1.50,1e2,NaN,-Infinity,-0,1E400] "1.50" [1.5,100,null,-1.7976931348623157e+308,0,1.7976931348623157e+308]',
  ],
  ['1.10, -1e2, 0.00001, 100000000000000000000.0', 'null', '1.10 -1e2 0.00001 100000000000000000000.0'],
  ['.["1"] = 0 | keys_unsorted', '{"b":1,"10":2,"2":3}', '["b","10","2","1"]'],
  ['., length, .[1:], explode, (tojson | fromjson)', '"a\\ud800"', '"a\\ud800" 2 "\\ud800" [97,55296] "a\\ud800"'],
  ['del(.[-1][0], .[1][0])', '[[1,2],[3,4]]', '[[1,2],[4]]'],
  ['gsub(""; "-")', '"é😀"', '"-é-😀-"'],
  ['[reduce (., .) as $x (0, 1; . + $x)]', '5', '[10,11]'],
  ['strftime("a\\u0000%Y")', '0', '"a\\u00001970"'],
])('%s on %s', (program, input, outputs) => expect(outcome(program, input).join(' ')).toBe(outputs));

withEachEngine(() => {
  test('JSON text has the style of jq', () => {
    const record = '{"b":[1,2.5,1e-07,1.50,-0,12345678901234567890,[],{}],"a\\n":"é😀\\u007f\\u001f\\ud800","":null}';
    const text = `[${Array(2000).fill(record)},"${'x'.repeat(9000)}"]`;
    expect(toJson(parse(text))).toBe(text);
    expect(toJson(parse(`[${text},"${'x'.repeat(40_000)}"]`))).toBe(`[${text},"${'x'.repeat(40_000)}"]`);
    expect(toJson(parse(`[${Array(9000).fill('{"a":[[1],{"b":2}]}')}]`), { indent: '\t' })).toBe(
      JSON.stringify(Array(9000).fill({ a: [[1], { b: 2 }] }), null, '\t'),
    );
    expect(toJson(parse('{"😀":"\\u007f","ｚ":[true]}'), { sortKeys: true, ascii: true })).toBe(
      '{"\\uff5a":[true],"\\ud83d\\ude00":"\\u007f"}',
    );
    compile('[1e17, 1.5e16, 1e-5, nan, infinite] | map(. + 0)').run(null, (numbers) =>
      expect(toJson(numbers)).toBe('[1e+17,15000000000000000,1e-05,null,1.7976931348623157e+308]'),
    );
  });
});
