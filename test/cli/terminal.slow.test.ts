import { expect, test } from 'vitest';
import { BIN, run, workspaces } from '../support/command.js';
import { describeIf } from '../support/data.js';

const workspace = workspaces();
const hasScript = process.platform === 'linux' && run('script', ['--version']).status === 0;
describeIf(hasScript, 'needs script from util-linux', 'on a terminal', () => {
  const inTerminal = (line) => run('script', ['-qec', line, '/dev/null'], { env: { TERM: 'xterm' }, input: '' }).stdout;
  const command = `'${process.execPath}' '${BIN}'`;
  const slow = `(echo '[ 1'; sleep 2; echo ]) | NO_COLOR=1 ${command} --compact`;
  const CLEAR = '\r\x1b[K';

  test('output has colour', () => {
    expect(inTerminal(`echo 1 | ${command}`)).toContain('\x1b[33m1\x1b[0m');
  });

  test.each(['$.a', '$..a'])('%s without a match gets a note', (path) => {
    const select = (json) => inTerminal(`echo '${json}' | ${command} --select '${path}' > /dev/null`);
    expect(select('{}')).toBe(`pyjson: no match for ${path}\r\n`);
    expect(select('{"a": 1}')).toBe('');
  });

  test('a query says why it has printed nothing, or less', () => {
    const notes = (words) => inTerminal(`echo '[{"a": 1}]' | ${command} query ${words} > /dev/null`);
    expect(notes('.b')).toBe('pyjson: no results for .b\r\n');
    expect(notes('. --count')).toContain("use the path '.[]'");
    expect(notes("'.[]' --fields a,b")).toBe('pyjson: no result has b\r\n');
    expect(notes("'.[]' --fields a")).toBe('');
  });

  test.each([
    ['.msg', `--where '@.a == 1'`, /^pyjson: no results for .msg with that filter; the first value has no a\r/],
    ['.', `--where '@.mgs == "x"'`, /has no mgs; did you mean msg\?\r/],
    ['.a', `--where '@.b == 1'`, /use the path '.a\[\]'\r/],
    ['.a', `--where '@.z == 1'`, /the first value has no z\r/],
    ['.', '--fields a.b', /a is an array, so name an element, as in 'a\[0\].b'\r/],
    ['.', '--fields c.d', /needs quotes, as in '"c.d"'\r/],
    ['.', '--fields e.f', /^pyjson: no result has e.f\r/],
  ])('the advice for %s %s follows from the data', (path, flags, note) => {
    const input = '{"msg": "hi", "a": [{"b": 1}], "c.d": 0}';
    expect(inTerminal(`echo '${input}' | ${command} query ${path} ${flags} > /dev/null`)).toMatch(note);
  });

  test("jq's output has jq's colours, and cannot drive the terminal", () => {
    expect(inTerminal(String.raw`${command} jq -n '"\u009b\u202e"'`)).toBe('\x1b[0;32m"\\u009b\\u202e"\x1b[0m\r\n');
  });

  test('--select says that it has replaced a file', () => {
    const { cwd } = workspace({ 'a.json': '{"n": 1}', 'b.json': '{"n": 2}' });
    const select = (outfile) => inTerminal(`cd '${cwd}'; ${command} --select '$.n' a.json ${outfile}`);
    expect(select('b.json')).toMatch(/^pyjson: replaced b.json .*pyjson query/);
    expect(select('new.json')).toBe('');
  });

  test('with no input it says that it is waiting', () => {
    expect(inTerminal(`${command} --json-lines`)).toMatch(/^pyjson: waiting for input.*\r\n$/);
    expect(inTerminal(`${command} --json-lines - `) + inTerminal(`${command} --json-lines < /dev/null`)).toBe('');
  });

  test('long work shows progress, there and nowhere else', () => {
    expect(inTerminal(`${slow} --check`)).toBe(`${CLEAR}0 MB${CLEAR}`);
    expect(inTerminal(`${slow} > /dev/null`)).toBe(`${CLEAR}0 MB${CLEAR}`);
    expect(run('sh', ['-c', slow]).stderr).toBe('');
  });

  test('the bar is gone before any output can reach the same screen', () => {
    expect(inTerminal(slow)).toBe(`${CLEAR}0 MB${CLEAR}[1]\r\n`);
    expect(inTerminal(`${slow} | cat`)).toBe('[1]\r\n');
    expect(inTerminal(`${slow} - /dev/tty`)).toBe('[1]\r\n');
  });
});
