// Each flag of `pyjson jq`, in any position, against jq's own output and exit status.
import { expect, test } from 'vitest';
import { BIN, run, workspaces } from '../../support/command.js';
import { describeWithProgram } from '../../support/programs.js';

const FILES = {
  'a.json': '{"b": [1, {"é": "x\\u007f😀"}, [], {}], "a": null, "t": true}\n"two\\nlines"\n[false, 2.5]\n',
  'b.json': '{"a": 1}\n3\n{"a": 2}\n',
  'text.txt': 'one\r\n\ntwo "é"\nno newline',
  'seq.json': '\x1e{"a": 1}\n\x1e{"cut\n\x1e[2]\n',
  'bad.json': '1\n{"a": \n',
  'program.jq': '# a comment\n.a?\n',
  'nul.json': '"a"\n"b\\u0000"\n',
  empty: '',
};
const { cwd } = workspaces()(FILES);

const CALLS = [
  '. a.json',
  'a.json -c',
  '-c . a.json b.json',
  '--tab . a.json',
  '. --indent 1 a.json',
  '--indent 0 . a.json',
  '--indent -1 . a.json',
  '--indent 8 . a.json',
  '-c --tab . a.json',
  '--tab -c [.] a.json',
  '-r .,[.] a.json',
  '-j .,1 a.json',
  '--raw-output0 . a.json',
  '--raw-output0 . nul.json',
  '-ac .,[.] a.json',
  '-ra .,tostring a.json',
  '-S .,[.] a.json',
  '-C . a.json',
  '-Ccr [.],. a.json',
  '-CM . a.json',
  '--unbuffered .a? b.json',
  '-n 1,2',
  '-n -1',
  '-n -- -(1)',
  '-nc [inputs] a.json b.json',
  '-c [.,input] b.json',
  '-c [.,input_filename,input_line_number] a.json b.json',
  '-sc . a.json b.json',
  '-sc map(.a?) b.json',
  '-s . empty',
  '-nsc .,input b.json',
  '-R . text.txt',
  '-Rs . text.txt',
  '-Rs . empty',
  '-nRc [inputs] text.txt',
  '-c --stream . a.json',
  '-cn --stream fromstream(inputs) a.json',
  '-cs --stream . b.json',
  '-c --seq . seq.json',
  '-nr --seq 1,"a"',
  '-f program.jq b.json',
  'program.jq b.json --from-file',
  '-nc --arg a 1 --arg a 2 --argjson b {"c":[1]} --arg d --e [$a,$b,$ARGS]',
  '-nc --slurpfile a b.json --rawfile b text.txt [$a,$b]',
  '-nc $ARGS --args a 1 --jsonargs 1 null',
  '-c $ARGS.positional b.json --args -- -c a',
  '-n --argjson a { .',
  '-n --slurpfile a missing .',
  '-n --arg a',
  '-n --nonsense 1',
  '-e .a? b.json',
  '-e .a?>1|not b.json',
  '-e select(.==3) b.json',
  '-en empty',
  '-en null',
  '-e . empty',
  '. b.json missing',
  '-sc . missing b.json',
  '. bad.json',
  '-n [inputs] bad.json',
  '.a|nonsense b.json',
  '.[ b.json',
  '-e .,halt b.json',
];

/** For these, standard error is jq's too. */
const WITH_MESSAGES = [
  '.a b.json',
  '.+1 b.json',
  '-n error({a:1})',
  '.,error(null) b.json',
  '-c debug|stderr|empty b.json',
  '-n "a"|halt_error',
  '.,halt_error(3) b.json',
];

describeWithProgram('jq', '1.8', 'pyjson jq does what jq does', () => {
  const both = (call, options = {}) => [
    run(process.execPath, [BIN, 'jq', ...call.split(' ')], { cwd, ...options }),
    run('jq', call.split(' '), { cwd, ...options }),
  ];

  test.each([...CALLS, ...WITH_MESSAGES])('%s', (call) => {
    const [ours, { status, stdout, stderr }] = both(call);
    expect(ours).toMatchObject({ status, stdout, ...(WITH_MESSAGES.includes(call) && { stderr }) });
    expect(ours.stderr === '').toBe(stderr === '');
  });

  test.each([
    ['-c [.,input_filename]', {}],
    ['-nc [inputs]', {}],
    ['-Cc [.,null,false,{a:"b"}]', { JQ_COLORS: '1;31::4:0;33' }],
    ['-C .', { JQ_COLORS: 'red' }],
    ['$ENV.NAME,env.NAME', { NAME: 'é' }],
  ])('%s on standard input, with %j', (call, env) => {
    const [ours, { status, stdout, stderr }] = both(call, { input: FILES['b.json'], env });
    expect(ours).toMatchObject({ status, stdout, stderr });
  });
});
