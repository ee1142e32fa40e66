import { CHUNK_BYTES } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import type { DecodeSettings } from '../decode/options.js';
import type { Query } from '../jsonpath/query.js';
import { IGNORE, type Listener } from '../stream/scan/listener.js';
import { Scanner } from '../stream/scan/scanner.js';
import { Route } from '../stream/select/route.js';
import { NO_BYTES, slices } from '../stream/utf8.js';
import { Match } from './match.js';

/** Finds the captures in the text of a match, with the scanner. The last value of a repeated key counts. */
export class CaptureFinder {
  private readonly root: Route;
  private readonly match: Match;

  constructor(
    queries: readonly Query[],
    private readonly settings: DecodeSettings,
  ) {
    this.root = new Route(queries);
    this.match = new Match(new Float64Array(2 * queries.length));
  }

  find(text: Uint8Array): Match {
    const { match } = this;
    match.setText(text);
    if (!this.root.leadsOn) return match;
    const scanner = new Scanner(this.settings);
    scanner.listener = this.listenerFor(scanner);
    for (const slice of slices(text, CHUNK_BYTES)) scanner.push(slice, false);
    scanner.push(NO_BYTES, true);
    return match;
  }

  private listenerFor(scanner: Scanner): Listener {
    const { bounds } = this.match;
    const open: (Route | undefined)[] = [];
    let offset = 0;
    return {
      ...IGNORE,
      begin: (at, byte) => {
        const depth = open.length;
        const route = depth ? open[depth - 1]?.next(scanner.nesting.keyAt(depth - 1, scanner.chunk.bytes)) : this.root;
        open.push(route);
        if (!route) return false;
        for (const capture of route.queriesInside) bounds[2 * capture] = -1;
        if (route.isSelected) bounds[2 * route.selectedBy] = offset + at;
        return route.leadsOn && (byte === Char.OpenBrace || byte === Char.OpenBracket);
      },
      end(at) {
        const route = open.pop();
        if (route?.isSelected) bounds[2 * route.selectedBy + 1] = offset + at;
      },
      endChunk(at) {
        offset += at;
      },
    };
  }
}
