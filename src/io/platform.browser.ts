// What `#platform` resolves to where there is no file system.
import type { Platform } from './types.js';

function noFiles(): never {
  throw new TypeError('This runtime has no file paths. Pass a stream, a Blob or a Response.');
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export const platform: Platform = {
  isUtf8,
  readFile: noFiles,
  gunzipIfGzip: noFiles,
  wasRead: () => false,
  writeFile: noFiles,
};

export const whileLocked = noFiles;
