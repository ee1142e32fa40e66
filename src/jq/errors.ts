import { printable } from '../core/errors.js';
import { placeAfter, START } from '../core/place.js';

/** Why a program was refused, or stopped. Later releases may add codes, but do not rename these. */
export type JqErrorCode =
  | 'syntax'
  | 'undefined'
  | 'unsupported'
  | 'runtime'
  | 'halt'
  | 'max-steps'
  | 'max-depth'
  | 'max-int-digits'
  | 'too-large';

/** @internal A part of a program's text, in UTF-16 units. */
export interface Range {
  readonly pos: number;
  readonly length: number;
}

/** A jq program is invalid, raised an error that it did not catch, or met a limit. */
export class JqError extends Error {
  /** A stable name for the cause. */
  readonly code: JqErrorCode;
  /** The message without the place. */
  readonly msg: string;
  /** For `'runtime'`, what `catch` would have received. For `'halt'`, the input of `halt_error`. */
  declare readonly value?: unknown;
  /** For `'halt'`, the exit status that `halt_error` asked for. */
  declare readonly status?: number;
  /** For a mistake in the program, its UTF-16 index. */
  declare readonly pos?: number;
  /** How many UTF-16 units the mistake covers. */
  declare readonly length?: number;
  /** Its line, from 1. */
  declare readonly lineno?: number;
  /** Its column, from 1, in code points. */
  declare readonly colno?: number;

  constructor(
    msg: string,
    code: JqErrorCode,
    details: Pick<JqError, 'value' | 'status' | 'pos' | 'length' | 'lineno' | 'colno'> = {},
  ) {
    super(printable(details.lineno ? `${msg}: line ${details.lineno} column ${details.colno}` : msg));
    this.code = code;
    this.msg = printable(msg);
    Object.assign(this, details);
  }
}
JqError.prototype.name = 'JqError';

/** @internal */
export function programError(msg: string, code: JqErrorCode, program: string, { pos, length }: Range): JqError {
  const { lineno, colno } = placeAfter(START, program, 0, pos);
  return new JqError(msg, code, { pos, length, lineno, colno });
}
