// The compressed formats that are recognised, by content in reading and by name in writing. Only gzip and Zstandard can
// be read and written. The others are listed to be refused, so that none is mistaken for text.
import type { JSONDecodeError } from '../core/errors.js';
import { inputError } from '../decode/faults.js';

export interface Compression {
  /** The name of its program. */
  readonly name: string;
  /** Matches the first bytes of a file, taken as Latin-1. */
  readonly magic?: RegExp;
  readonly suffix: RegExp;
  /** The command that decompresses a file to standard output, where that is not `NAME -dc`. */
  readonly cat?: string;
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: magic numbers are binary
const COMPRESSIONS: readonly Compression[] = [
  { name: 'gzip', magic: /^\x1f\x8b/, suffix: /\.(gz|gzip)$/i },
  // A file may start with a skippable frame, as those of pzstd do.
  { name: 'zstd', magic: /^(\(\xb5\/\xfd|[P-_]\*M\x18)/, suffix: /\.zstd?$/i, cat: 'zstd -dc --long=31' },
  { name: 'xz', magic: /^\xfd7zX/, suffix: /\.xz$/i },
  { name: 'bzip2', magic: /^BZh[1-9]/, suffix: /\.(bz2|bzip2)$/i },
  { name: 'lz4', magic: /^\x04"M\x18/, suffix: /\.lz4$/i },
  { name: 'lzip', magic: /^LZIP/, suffix: /\.lz$/i },
  { name: 'lzma', magic: /^]\0\0/, suffix: /\.lzma$/i },
  { name: 'lzop', magic: /^\x89LZO/, suffix: /\.lzo$/i },
  { name: 'compress', magic: /^\x1f\x9d/, suffix: /\.Z$/, cat: 'gzip -dc' },
  { name: 'zip', magic: /^PK\x03\x04/, suffix: /\.zip$/i, cat: 'unzip -p' },
  { name: '7z', magic: /^7z\xbc\xaf/, suffix: /\.7z$/i, cat: '7z e -so' },
  { name: 'snzip', magic: /^\xff\x06\0\0/, suffix: /\.(sz|snappy)$/i },
  { name: 'brotli', suffix: /\.(br|brotli)$/i },
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: magic numbers are binary

/** No magic number above is longer. */
export const MAGIC_BYTES = 4;

/** The compression that the first bytes of a file show. */
export function compressionOf(head: Uint8Array): Compression | undefined {
  const text = String.fromCharCode(...head.subarray(0, MAGIC_BYTES));
  return COMPRESSIONS.find(({ magic }) => magic?.test(text));
}

/** The compression that a file's extension indicates. */
export function compressionNamed(path: string | URL): Compression | undefined {
  const name = typeof path === 'string' ? path : path.pathname;
  return COMPRESSIONS.find(({ suffix }) => suffix.test(name));
}

export const catCommand = ({ name, cat = `${name} -dc` }: Compression): string => cat;

/** Why a format is not read or written. `node:zlib` has had Zstandard since Node 22.15. */
export const unsupported = ({ name }: Compression): string =>
  name === 'zstd' ? 'zstd, which this runtime lacks (Node 22.15 and later have it)' : `${name}, which is not supported`;

export const cannotDecompress = (format: Compression): JSONDecodeError =>
  inputError(
    [`The input is compressed with ${unsupported(format)}; pipe it through ${catCommand(format)}`, 'encoding'],
    `Run ${catCommand(format)} FILE | pyjson, or pipe it to your program and read process.stdin.`,
  );
