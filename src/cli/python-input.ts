import { JSONDecodeError, type ValidationIssue } from '../core/errors.js';
import type { Path } from '../core/paths.js';
import { placeAfter, START } from '../core/place.js';
import { placesIn } from '../decode/locate.js';
import type { DecodeSettings } from '../decode/options.js';
import { dumps } from '../encode/dumps.js';
import { LiteralParser, type Outline } from '../python/parser.js';
import { moveError } from '../stream/diagnostics.js';

/** Where the value at a path of the JSON starts or, if it is missing, the nearest value around it. */
function positionOf(root: Outline, path: Path): number {
  let outline = root;
  for (const key of path) {
    const child = outline.children?.get(`${key}`);
    if (!child) break;
    outline = child;
  }
  return outline.pos;
}

/** Python literals as JSON, which the rest of the command can read. */
export class PythonInput {
  /** Has each document on the line on which its literal starts. */
  readonly json: string;
  private readonly documents: string[];
  private readonly settings: DecodeSettings;

  /** Keys are sorted here, while numbers are still numbers. */
  constructor(text: string, settings: DecodeSettings, isLines: boolean, sortKeys: boolean | undefined) {
    this.settings = { ...settings, exact: true };
    this.documents = isLines ? text.split('\n') : [text];
    let start = 0;
    const convert = (document: string, index: number): string => {
      const offset = start;
      start += document.length + 1;
      if (isLines && document.trim() === '') return '';
      try {
        return dumps(new LiteralParser(document, this.settings).document(), {
          sortKeys,
          maxDepth: settings.maxDepth,
        });
      } catch (error) {
        if (error instanceof JSONDecodeError) throw moveError(error, placeAfter(START, text, 0, offset), []);
        if (isLines) (error as Error).message += ` on line ${index + 1}`;
        throw error;
      }
    };
    this.json = this.documents.map(convert).join('\n');
  }

  /** Moves issues that were found in the JSON to their places in the Python text. */
  relocate(issues: ValidationIssue[]): ValidationIssue[] {
    const byLine = new Map<number, ValidationIssue[]>();
    for (const issue of issues) {
      const line = issue.lineno as number;
      if (!byLine.get(line)?.push(issue)) byLine.set(line, [issue]);
    }
    return [...byLine].flatMap(([line, found]) => {
      const text = this.documents[line - 1];
      const outline = new LiteralParser(text, this.settings).outline();
      const places = placesIn(
        [text],
        found.map((issue) => positionOf(outline, issue.path)),
      );
      return found.map((issue, i) => ({ ...issue, lineno: line + places[i].lineno - 1, colno: places[i].colno }));
    });
  }
}
