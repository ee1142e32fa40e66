import { FileSystem } from '../../io/node/file-system.js';
import type { Spool } from '../../io/node/spool.js';
import { runAsync, type Steps } from '../../io/steps.js';
import type { Sink, TransferOptions } from '../../io/types.js';
import { replaceFile, type Write } from '../edit-file.js';
import type { LinesEditor } from './edit-lines.js';

/** The old bytes are not kept, so a change by someone else is noticed by the file's size and times. */
function* versionOf(path: string): Steps<string> {
  const { ino, size, mtimeMs, ctimeMs } = yield* new FileSystem(false).call('stat', path);
  return `${[ino, size, mtimeMs, ctimeMs]}`;
}

/** `prepareEdit` for JSON Lines. The caller closes `spool`. */
export async function prepareLines(
  path: string,
  editor: LinesEditor,
  spool: Spool,
  transfer: TransferOptions,
): Promise<Write | undefined> {
  const version = await runAsync(versionOf(path));
  if (!(await runAsync(editor.run(path, spool, transfer)))) return undefined;
  return (signal) => {
    const copy = (sink: Sink): Steps =>
      spool.copyTo({
        ...sink,
        *write(bytes) {
          signal?.throwIfAborted();
          yield* sink.write(bytes);
        },
      });
    function* isUnchanged(): Steps<boolean> {
      const current = yield* versionOf(path);
      signal?.throwIfAborted();
      return current === version;
    }
    return replaceFile(path, copy, isUnchanged(), signal);
  };
}
