// Fetches the reading kernel in a browser, by a dynamic import, once the asynchronous readers have met enough input.
// Reading goes on meanwhile. If the import fails or WebAssembly is forbidden, there is no second attempt.
import { borrowKernel, installKernel, returnKernel } from '../../kernel/kernel.js';
import type * as prefetch from './prefetch.js';
import { installTapeReader } from './tape.browser.js';

/** A page that reads less than this in all would gain less than the download costs. */
const WORTHWHILE_BYTES = 1 << 18;
/** The kernel saves about a millisecond for this many bytes. */
const BYTES_PER_SAVED_MS = 200_000;

let offeredBytes = 0;
let arrival: Promise<void> | undefined;

async function fetchKernel(): Promise<void> {
  const { compile, readDocument, valuesOnTape } = await import('./wasm-reader.js');
  installKernel(await compile());
  installTapeReader({
    valuesOnTape,
    tapeParse(input, settings, isTrusted) {
      // Copying a string into the kernel takes a browser longer than the kernel saves.
      const kernel = typeof input === 'string' ? undefined : borrowKernel(input.length);
      if (!kernel) return undefined;
      try {
        return readDocument(kernel, input, settings, isTrusted);
      } finally {
        returnKernel();
      }
    },
  });
}

function settle(): void {
  arrival = undefined;
}

export const prefetchKernel: typeof prefetch.prefetchKernel = (size) => {
  if (offeredBytes >= WORTHWHILE_BYTES) return;
  offeredBytes += size;
  if (offeredBytes >= WORTHWHILE_BYTES && 'WebAssembly' in globalThis) arrival = fetchKernel().then(settle, settle);
};

/** A slow network delays the caller by no more than the kernel would have saved. */
export const kernelArrival: typeof prefetch.kernelArrival = (size) => {
  const pending = arrival;
  if (!pending || size < BYTES_PER_SAVED_MS) return undefined;
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, size / BYTES_PER_SAVED_MS);
    pending.then(() => resolve(clearTimeout(timer)));
  });
};
