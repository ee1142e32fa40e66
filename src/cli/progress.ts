import { isOutOfSight, isTerminal, STDIN, STDOUT } from './files.js';

const FIRST_DRAW_MS = 500;
const REDRAW_MS = 100;
const WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

/** A progress bar on stderr. It appears only on a terminal, and only once the work has taken a while. */
export class Progress {
  private next = Date.now() + FIRST_DRAW_MS;
  private isDrawn = false;
  private isWriting = false;

  /** `outfile` is undefined where nothing is written. */
  constructor(
    private readonly readsStdin: boolean,
    private readonly outfile: string | undefined,
  ) {}

  /** A bar would garble what is being typed or shown on the same terminal. Finding that out costs start-up time. */
  private isWanted(): boolean {
    const { outfile } = this;
    if (this.readsStdin && isTerminal(STDIN)) return false;
    return outfile === undefined || isOutOfSight(outfile) || (outfile === '-' && !this.isWriting && isTerminal(STDOUT));
  }

  startOutput(): void {
    this.clear();
    this.isWriting = true;
  }

  readonly update = (bytes: number, total: number | undefined): void => {
    if (Date.now() < this.next) return;
    this.next = Date.now() + REDRAW_MS;
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || !this.isWanted()) return;
    let text = megabytes(bytes);
    if (total) {
      const share = Math.min(1, bytes / total);
      text = `[${'#'.repeat(share * WIDTH).padEnd(WIDTH, '-')}] ${Math.floor(share * 100)}% of ${megabytes(total)}`;
    }
    process.stderr.write(CLEAR_LINE + text);
    this.isDrawn = true;
  };

  clear(): void {
    if (this.isDrawn) process.stderr.write(CLEAR_LINE);
    this.isDrawn = false;
  }
}
