import type { Sink, WriteMode } from '../../io/types.js';
import { openSink } from '../../io/write/targets.js';
import type { Reading } from '../input/reading.js';
import { openStdout } from './stdout.js';

/** It opens `outfile` only when there is something to write, which invalid input may never come to. */
export function outputSink(
  outfile: string,
  { progress, signal, blocks = false }: Pick<Reading, 'progress' | 'signal'> & { blocks?: boolean },
  mode?: WriteMode,
): Sink {
  let sink: Sink | undefined;
  const open = (): ReturnType<typeof openSink> => {
    progress.startOutput();
    return outfile === '-' ? openStdout(blocks) : openSink(outfile, blocks, signal, mode);
  };
  return {
    *write(bytes) {
      signal?.throwIfAborted();
      sink ??= yield* open();
      yield* sink.write(bytes);
    },
    *close(succeeded) {
      if (succeeded) sink ??= yield* open();
      if (sink) yield* sink.close(succeeded);
    },
  };
}
