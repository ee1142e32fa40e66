import type { Steps } from '../../io/steps.js';
import type { Sink } from '../../io/types.js';

/** Opens a sink only when there is something to write, which invalid input may never come to. */
export function openedLate(open: () => Steps<Sink>, signal: AbortSignal | undefined): Sink {
  let sink: Sink | undefined;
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
