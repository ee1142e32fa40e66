// `pyjson patch PATCH FILE...`
import { floatAsSpelled } from '../../core/numbers.js';
import { DEFAULT_MAX_BYTES } from '../../core/options.js';
import { loads } from '../../decode/loads.js';
import { Computed } from '../../edit/computed.js';
import { readBytes } from '../../edit/edit-file.js';
import { decompressed } from '../../edit/filter.js';
import { runAsync } from '../../io/steps.js';
import { applyOperations } from '../../patch/apply/apply-patch.js';
import { mergePatch } from '../../patch/apply/merge-patch.js';
import { Exit, failure } from '../exit.js';
import { displayName, exists, statInput } from '../files.js';
import { UsageError } from '../flags.js';
import { READING_FLAGS } from '../input/flags.js';
import type { Verb } from '../verb.js';
import { applyChange, checkOperands, FILE_HELP, type Options, WIDTH } from './apply.js';

const isText = (operand: string): boolean => /^\s*[[{]/.test(operand) && !exists(operand);

/** Its numbers keep their spelling and its objects their order. RFC 6902 forbids a repeated "op". */
async function readPatch(operand: string, { decode: { encoding, ...limits } }: Options): Promise<unknown> {
  const options = { ...limits, exact: true, jsonc: true, duplicateKeys: 'error', parseFloat: floatAsSpelled } as const;
  if (isText(operand)) return loads(operand, options);
  statInput(operand);
  const source = operand === '-' ? decompressed(process.stdin) : operand;
  return loads(await runAsync(readBytes(source, undefined, limits.maxBytes ?? DEFAULT_MAX_BYTES)), options);
}

export const PATCH: Verb<Options> = {
  syntax: {
    usage: 'usage: pyjson patch [options] PATCH FILE [FILE ...]',
    intro: `Applies a JSON Patch (RFC 6902) if PATCH is an array, and otherwise a merge patch
(RFC 7396). PATCH is a file, - for standard input, or the JSON itself.

${FILE_HELP}`,
    sections: [['options', [WIDTH, ...READING_FLAGS]]],
    exclusive: [],
    outro: `examples:
  pyjson patch '{"private": true, "main": null}' packages/*/package.json
  pyjson diff --to patch old.json new.json | pyjson patch - other.json`,
  },
  defaults: () => ({ decode: {} }),
  async run(options, operands) {
    checkOperands(operands.slice(0, 2), ['PATCH', 'FILE']);
    if (operands.indexOf('-') !== operands.lastIndexOf('-'))
      throw new UsageError('standard input (-) can be read only once');
    const [operand, ...files] = operands;
    let patch: unknown;
    try {
      patch = await readPatch(operand, options);
    } catch (error) {
      await failure(isText(operand) ? 'PATCH' : displayName(operand), error, 'schema');
      return Exit.Usage;
    }
    const apply = (value: unknown, origins: Map<unknown, unknown>): unknown =>
      Array.isArray(patch) ? applyOperations(value, patch, origins) : mergePatch(value, patch);
    const change = new Computed(apply, { reading: { parseFloat: floatAsSpelled } });
    let worst = Exit.Success;
    for (const file of files) worst = Math.max(worst, await applyChange(file, change, options));
    return worst;
  },
};
