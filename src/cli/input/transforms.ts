// What `--from python` and `--schema` put between an input and its reader.
import type { ValidationIssue } from '../../core/errors.js';
import type { Transform } from '../../io/pieces.js';
import { PythonToJson } from '../../python/to-json.js';
import { InvalidLines } from '../../query/input/rules.js';
import { SchemaCheck } from '../../query/input/schema-check.js';
import { emptyTally } from '../../query/tally.js';
import { reportIssue } from '../report.js';
import type { Reading } from './reading.js';

export function transformsFor(
  name: string,
  { rules, python, check, progress }: Reading,
  counted?: InvalidLines,
): Transform[] {
  const uncounted = new InvalidLines(emptyTally(), name);
  const invalid = counted ?? uncounted;
  const converter =
    python &&
    new PythonToJson(
      { ...rules.settings, ...python },
      rules.framing,
      rules.invalidLines === 'fail' ? undefined : invalid,
    );
  const transforms: Transform[] = converter ? [(piece) => converter.push(piece)] : [];
  if (!check) return transforms;

  const report = (issue: ValidationIssue): void => {
    progress.clear();
    reportIssue(name, converter ? converter.relocate(issue) : issue);
  };
  // Whatever reads the input last counts its invalid lines.
  const schemaCheck = new SchemaCheck(check.schema, rules, check, check.isLast ? invalid : uncounted, report);
  const checkAlone: Transform = (piece) => {
    schemaCheck.check(piece);
    return [];
  };
  return [...transforms, check.isLast ? checkAlone : (piece) => schemaCheck.gate(piece)];
}
