// `pyjson delete PATH FILE`

import { deleteAll } from '../../edit/by-path.js';
import { UsageError } from '../flags.js';
import { watchEdit } from '../heap.js';
import { READING_FLAGS } from '../input/flags.js';
import { parsePathArgument } from '../path-argument.js';
import type { Verb } from '../verb.js';
import { applyChange, asJqCall, checkOperands, FILE_HELP, type Options } from './apply.js';

export const DELETE: Verb<Options> = {
  syntax: {
    usage: 'usage: pyjson delete [options] PATH FILE',
    intro: `Deletes what PATH selects, with the comments that are about it, and fails if that is nothing.
PATH is spelled as for pyjson query.

${FILE_HELP}`,
    sections: [['options', READING_FLAGS]],
    exclusive: [],
    outro: `examples:
  pyjson delete '.files[0]' package.json
  pyjson delete '$.files[?@ == "test"]' package.json`,
  },
  defaults: () => ({ decode: {} }),
  asJq: (args, operands) => asJqCall(`del(${operands[0]})`, args, operands),
  run(options, operands) {
    checkOperands(operands, ['PATH', 'FILE']);
    const [path, file] = operands;
    const query = parsePathArgument(path);
    if (query.length === 0) throw new UsageError('the root cannot be deleted');
    return applyChange(file, (root: unknown) => deleteAll(root, query, path, watchEdit), options);
  },
};
