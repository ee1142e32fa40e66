// What `#platform` resolves to where there is no file system.
import { findIllFormed } from '../stream/utf8.js';
import type { Platform } from './types.js';

function noFiles(): never {
  throw new TypeError('This runtime has no file paths. Pass a stream, a Blob or a Response.');
}

/** `TextDecoder` would take several times as long, since it also makes a string. */
const isUtf8 = (bytes: Uint8Array): boolean => findIllFormed(bytes).length === 0;

/** A page may paint between two tasks. Its timers are delayed, by a second in a hidden tab, and messages are not. */
function nextTurn(): Promise<unknown> {
  const { document, MessageChannel } = globalThis as typeof globalThis & { document?: object };
  return new Promise((resolve) => {
    if (!document || !MessageChannel) return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    Object.assign(port1, { onmessage: () => resolve(port1.close()) });
    port2.postMessage(0);
  });
}

export const platform: Platform = {
  isUtf8,
  readFile: noFiles,
  openSeekable: noFiles,
  decompress: noFiles,
  wasRead: () => false,
  writeFile: noFiles,
  nextTurn,
};

export const whileLocked = noFiles;
