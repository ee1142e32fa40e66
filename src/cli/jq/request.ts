// Turns the options of `pyjson jq` into a request.
import { readFileSync } from 'node:fs';
import { JSONDecodeError } from '../../core/errors.js';
import { withoutByteOrderMark } from '../../core/strings.js';
import { parseText } from '../../decode/engine.js';
import { COMPACT } from '../../format/style.js';
import { runAsync } from '../../io/steps.js';
import { DEFAULT_PALETTE, type Palette, parsePalette } from '../../jq/pipeline/colour.js';
import type { JqStyle } from '../../jq/pipeline/output.js';
import { type JqRequest, slurp } from '../../jq/pipeline/plan.js';
import { valueSettings } from '../../jq/values/settings.js';
import type { Value } from '../../jq/values/value.js';
import { isTerminal, STDERR, STDOUT, statInput } from '../files.js';
import { UsageError } from '../flags.js';
import { watchProgram } from '../heap.js';
import { FileSource } from '../input/file-source.js';
import { rulesOf } from '../input/flags.js';
import { displayOf, wantsColour, writeBlocking } from '../output/stdout.js';
import { Progress } from '../progress.js';
import { environment } from './plan.js';
import type { Argument, Options } from './syntax.js';

async function valueOfArgument({ flag, text }: Argument, { decode }: Options): Promise<Value> {
  if (flag === '--arg' || flag === '--args') return text;
  const rules = rulesOf({ decode: { ...decode, encoding: undefined } });
  try {
    if (flag === '--argjson' || flag === '--jsonargs') return parseText(text, valueSettings(decode)) as Value;
    const source = new FileSource(text, statInput(text), { rules, progress: new Progress(false, undefined) });
    return await runAsync(slurp(source, rules, flag === '--rawfile', watchProgram));
  } catch (error) {
    const subject = !(error instanceof JSONDecodeError)
      ? ''
      : flag.endsWith('file')
        ? `${text}: `
        : 'invalid JSON text: ';
    throw new UsageError(`argument ${flag}: ${subject}${(error as Error).message}`);
  }
}

function programOf({ program, switches }: Options): string {
  if (!switches.has('--from-file')) return program ?? '.';
  if (program === undefined) throw new UsageError('argument --from-file: the name of the file is missing');
  try {
    return withoutByteOrderMark(readFileSync(program, 'utf8'));
  } catch (error) {
    throw new UsageError(`argument --from-file: ${(error as Error).message}`);
  }
}

function paletteOf(list: string | undefined): Palette {
  const palette = parsePalette(list ?? '');
  if (!palette) writeBlocking(STDERR, Buffer.from('Failed to set $JQ_COLORS\n'));
  return palette ?? DEFAULT_PALETTE;
}

function styleOf({ switches, indent, outfile }: Options): JqStyle {
  const ending = switches.has('--raw-output0') ? '\0' : switches.has('--join-output') ? '' : '\n';
  const hasColour = switches.has('--color-output') || (outfile === '-' && wantsColour());
  return {
    indent,
    ending,
    raw: ending !== '\n' || switches.has('--raw-output'),
    ascii: switches.has('--ascii-output'),
    sortKeys: switches.has('--sort-keys'),
    isSequence: switches.has('--seq'),
    palette: hasColour && !switches.has('--monochrome-output') ? paletteOf(process.env.JQ_COLORS) : undefined,
    isTerminal: outfile === '-' && isTerminal(STDOUT),
  };
}

/** @throws UsageError */
export async function requestFor(options: Options): Promise<JqRequest> {
  const { switches, format, indent } = options;
  const rules = rulesOf(options);
  const style = styleOf(options);
  const named = new Map<string, Value>();
  for (const [name, argument] of options.named) named.set(name, await valueOfArgument(argument, options));
  const encode = {
    ...(indent === undefined ? COMPACT : { indent }),
    sortKeys: style.sortKeys,
    ensureAscii: style.ascii,
  };
  const textStyle = {
    encode,
    rawNumbers: true,
    rawStrings: style.raw === true,
    ...displayOf(options.outfile),
    colour: style.palette !== undefined,
  };
  return {
    program: programOf(options),
    named,
    positional: await Promise.all(options.positional.map((argument) => valueOfArgument(argument, options))),
    environment,
    rules,
    inputs: switches.has('--raw-input')
      ? 'lines'
      : switches.has('--stream')
        ? 'events'
        : style.isSequence
          ? 'records'
          : 'documents',
    isNullInput: switches.has('--null-input'),
    slurps: switches.has('--slurp'),
    flushesEach: switches.has('--unbuffered') || style.isTerminal,
    style,
    to: format && { format, settings: { style: textStyle, maxBytes: rules.settings.maxBytes } },
  };
}
