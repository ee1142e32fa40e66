import { parseFlags } from '../../src/cli/flags.js';
import { QUERY } from '../../src/cli/query/command.js';
import { JSONDecodeError } from '../../src/core/errors.js';
import { runSync, wait } from '../../src/io/steps.js';
import { DocumentReader } from '../../src/query/input/document-reader.js';
import { printerFor } from '../../src/query/output/formats.js';
import { arraySink } from '../../src/query/output/json.js';
import { Plan } from '../../src/query/path-program.js';
import { piecesOf } from './format.js';

/** Runs `pyjson query` in this process, on a text in chunks of `sizes`. The result has its tally, and any error. */
export function query(text, words, { sizes = [1 << 16], holdBytes, ...overrides } = {}) {
  const options = QUERY.defaults();
  const [path] = parseFlags(QUERY.syntax, words, options);
  const plan = new Plan({ ...options, path, ...overrides });
  const written = [];
  const target = { write: (bytes) => wait(written.push(Buffer.from(bytes))), *close() {} };
  const sink = options.output === 'array' ? arraySink(plan, target) : target;
  const printer = printerFor(plan, sink, false);
  let error: JSONDecodeError | undefined;
  try {
    runSync(new DocumentReader(plan, printer, holdBytes).pushAll(piecesOf(text, sizes)));
  } catch (thrown) {
    if (!(thrown instanceof JSONDecodeError)) throw thrown;
    error = thrown;
  }
  runSync(printer.finish());
  runSync(sink.close(!error));
  return { output: Buffer.concat(written).toString(), error, ...printer.tally };
}
