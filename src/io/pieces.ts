// Reads an open input as pieces of UTF-8 JSON, for a pass or a query.
import type { Piece } from '../stream/utf8.js';
import type { PassInput } from './pass.js';
import type { Input } from './read/input.js';
import { Transcoder } from './read/transcoder.js';
import type { Steps } from './steps.js';

/** Pieces in order, of which undefined is the end of the input. Each is valid until the next is asked for. */
export type Pieces = Iterable<Piece | undefined>;

/** Changes or checks the pieces on their way, as the conversion from Python literals does. */
export type Transform = (piece: Piece | undefined) => Pieces;

function* through(transform: Transform, pieces: Pieces): Pieces {
  for (const piece of pieces) yield* transform(piece);
}

export class PieceReader {
  private readonly transcoder: Transcoder;
  private hasEnded = false;

  constructor(
    readonly input: Input,
    { settings, framing }: PassInput,
    private readonly transforms: readonly Transform[] = [],
  ) {
    this.transcoder = new Transcoder(settings, framing);
  }

  /** The pieces of the next chunk. After those with the end, it returns undefined. */
  *read(): Steps<Pieces | undefined> {
    if (this.hasEnded) return undefined;
    const chunk = yield* this.input.read();
    this.hasEnded = chunk === undefined;
    return this.transforms.reduce((pieces, transform) => through(transform, pieces), this.piecesOf(chunk));
  }

  private *piecesOf(chunk: string | Uint8Array | undefined): Pieces {
    yield* this.transcoder.push(chunk);
    if (chunk === undefined) yield undefined;
  }
}
