import type { StandardSchema } from '../../core/standard-schema.js';
import { Exit, report } from '../exit.js';
import { statInput } from '../files.js';
import type { InputOptions } from './flags.js';

/** Calls `run` with the schema of `--schema`, if there is one. An invalid schema is wrong usage. */
export async function withSchema(
  { schema: file, refs }: InputOptions,
  run: (schema?: StandardSchema) => Promise<Exit>,
): Promise<Exit> {
  if (file === undefined) return run();
  let schema: StandardSchema;
  try {
    statInput(file);
    schema = (await import('../../schema/files.js')).readSchema(file, refs ?? [], '--ref FILE');
  } catch (error) {
    (await report()).reportError(file, error, 'schema');
    return Exit.Usage;
  }
  return run(schema);
}
