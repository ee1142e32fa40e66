// What each verb says when Node's heap is about to run out.
import { heapWatcher } from '../io/node/heap.js';

const watcher = (problem: string, ...hints: string[]): ((words?: number) => void) =>
  heapWatcher((megabytes) =>
    [
      `${problem} in Node's heap of ${megabytes} MB`,
      ...hints,
      `Or allow more, with NODE_OPTIONS=--max-old-space-size=${4 * megabytes}`,
    ].join('\nhint: '),
  );

export const watchProgram = watcher(
  'the program must hold more than fits',
  "Take one record at a time, as in: pyjson jq -n 'reduce inputs as $r ({}; .[$r.key] += 1)' FILE",
  "For one large document, start the program with a path and [], as in '.rows[] | select(.ok)'.",
);

export const watchComparison = watcher(
  'the documents do not fit',
  "Compare the elements of a large array as records, from pyjson query -c '.rows[]'.",
);

export const watchEdit = watcher(
  'the edit does not fit',
  'A document is held whole, but pyjson jq --in-place edits JSON Lines one record at a time.',
);
