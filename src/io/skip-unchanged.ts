// Leaves a file alone if its new content is the same, so that no watcher or build tool sees a change.
import { areSameBytes } from '../core/byte-buffer.js';
import { NO_BYTES } from '../stream/utf8.js';
import { Input } from './read/input.js';
import type { Steps } from './steps.js';
import type { Sink } from './types.js';

/** A file that is read once, in parts of any size. */
class OldContent {
  private rest: Uint8Array = NO_BYTES;

  static *open(path: string): Steps<OldContent> {
    return new OldContent(yield* Input.open(path, false, {}));
  }

  private constructor(private readonly input: Input) {}

  /** The next bytes, up to `most` of them. None means the end. */
  *next(most: number): Steps<Uint8Array> {
    if (this.rest.length === 0) this.rest = ((yield* this.input.read()) as Uint8Array | undefined) ?? NO_BYTES;
    const part = this.rest.subarray(0, most);
    this.rest = this.rest.subarray(part.length);
    return part;
  }

  *continuesWith(bytes: Uint8Array): Steps<boolean> {
    for (let at = 0; at < bytes.length; ) {
      const part = yield* this.next(bytes.length - at);
      if (part.length === 0 || !areSameBytes(part, bytes.subarray(at, at + part.length))) return false;
      at += part.length;
    }
    return true;
  }

  close(): Steps {
    return this.input.close();
  }
}

function* copyStart(path: string, length: number, sink: Sink): Steps {
  const old = yield* OldContent.open(path);
  try {
    for (let rest = length; rest > 0; ) {
      const part = yield* old.next(rest);
      if (part.length === 0) throw new Error(`'${path}' changed while it was being read`);
      yield* sink.write(part);
      rest -= part.length;
    }
  } finally {
    yield* old.close();
  }
}

/** Compares what is written with the file at `path`, and passes it all on to `sink` once the two differ. */
export function* unlessSame(path: string, sink: Sink): Steps<Sink> {
  const old = yield* OldContent.open(path);
  let isSame = true;
  let sameBytes = 0;
  return {
    *write(bytes) {
      if (isSame && (yield* old.continuesWith(bytes))) {
        sameBytes += bytes.length;
        return;
      }
      if (isSame) yield* copyStart(path, sameBytes, sink);
      isSame = false;
      yield* sink.write(bytes);
    },
    *close(succeeded) {
      let keeps = false;
      try {
        const isShorter = succeeded && isSame && (yield* old.next(1)).length > 0;
        if (isShorter) yield* copyStart(path, sameBytes, sink);
        keeps = isShorter || (succeeded && !isSame);
      } finally {
        yield* old.close();
        yield* sink.close(keeps);
      }
    },
  };
}
