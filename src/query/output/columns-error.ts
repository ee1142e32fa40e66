import { type DecodeErrorCode, JSONDecodeError } from '../../core/errors.js';
import type { Key } from '../../jsonpath/query.js';

/** The cause of the error of a result that does not fit a table. The caller knows how its user can choose the columns. */
export class ColumnsProblem {
  /** `columns` are those with which the result would have fitted, where such a list helps. */
  constructor(readonly columns: readonly (readonly Key[])[] | undefined) {}
}

export const columnsError = (
  msg: string,
  code: DecodeErrorCode,
  columns?: ColumnsProblem['columns'],
): JSONDecodeError => new JSONDecodeError(msg, '', 0, { code, cause: new ColumnsProblem(columns) });
