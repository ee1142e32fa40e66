// The kernel for a browser, with the code that reads its tape. It is built into a file that imports nothing, since a
// bundler would otherwise split or wrap what the two share, even for a program that never fetches this.
import { readerBase64 } from '../../kernel/binaries/reader.js';
import { Address } from '../../kernel/contract.js';
import { instantiateInBrowser } from '../../kernel/instantiate.browser.js';
import type { Instance } from '../../kernel/instantiate.js';
import type { KernelExports } from '../../kernel/kernel.js';

export { readDocument, valuesOnTape } from './tape.js';

export async function compile(): Promise<Instance<KernelExports>> {
  const instance = await instantiateInBrowser<KernelExports>(readerBase64(), Address.End);
  instance.exports.quoteStrings();
  return instance;
}
