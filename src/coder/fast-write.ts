// The packer builds a tree because a shared value's id goes before it, and is known only at the end. Most values
// share nothing, and writing those straight into the buffer takes half the time.
import { Char } from '../core/chars.js';
import { keepOptimised } from '../core/fast-paths.js';
import type { Members } from '../core/values.js';
import { type Extension, type PlainWriter, plainWrite, plainWriteApplies } from '../encode/fast-plain.js';
import type { EncodeSettings } from '../encode/options.js';
import { builtInFor } from './built-ins.js';
import { isPlainData, isReserved, MAP, onlyKey } from './codec.js';
import type { Registry } from './registry.js';

/** A user's codecs are hooks, which must not run before a decline. */
export const quickWriteApplies = (registry: Registry, settings: EncodeSettings): boolean =>
  registry.byTag.size === 0 && plainWriteApplies(settings);

/** The text of a tree of plain data and built-in types, or undefined to decline. */
export function quickWrite(value: unknown, settings: EncodeSettings): string | undefined {
  keepOptimised(idleTagger);
  return plainWrite(value, settings, new Tagger());
}

const idleTagger = (): object => new Tagger();

class Tagger implements Extension {
  private readonly seen = new Set<unknown>();

  write(writer: PlainWriter, value: unknown, depth: number): boolean {
    if (typeof value === 'object' && this.seen.size === this.seen.add(value).size) return false;
    if (isPlainData(value)) return writeData(writer, value, depth);
    const codec = builtInFor(value);
    if (!codec || !writer.open(value, depth, Char.OpenBrace) || !writer.key(codec.tag, depth, true)) return false;
    const payload = codec.encode?.(value, undefined);
    let isWritten: boolean;
    if (typeof payload !== 'object' || payload === null) isWritten = writer.value(payload, depth + 1);
    else if (codec.tag === MAP) isWritten = writePairs(writer, payload as unknown[][], depth + 1);
    else isWritten = writeData(writer, payload as Members, depth + 1);
    writer.layout.close(writer.output, depth, false, Char.CloseBrace);
    return isWritten;
  }
}

/** Declines an object that needs the escape. */
const writeData = (writer: PlainWriter, data: unknown[] | Members, depth: number): boolean =>
  Array.isArray(data) ? writer.elements(data, depth) : !isReserved(onlyKey(data) ?? '') && writer.members(data, depth);

/** The pairs are new, so they need not be remembered. */
function writePairs(writer: PlainWriter, pairs: unknown[][], depth: number): boolean {
  if (!writer.open(pairs, depth, Char.OpenBracket)) return false;
  for (let i = 0; i < pairs.length; i++) {
    writer.layout.startMember(writer.output, depth, i === 0);
    if (!writer.elements(pairs[i], depth + 1)) return false;
  }
  writer.layout.close(writer.output, depth, pairs.length === 0, Char.CloseBracket);
  return true;
}
