const FIRST_DRAW_MS = 500;
const REDRAW_MS = 100;
const WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

/** A progress bar on stderr. It appears only on a terminal, and only once the work has taken a while. */
export class Progress {
  private next = Date.now() + FIRST_DRAW_MS;
  private isDrawn = false;

  /** `wanted` is asked late, since even looking at `process.stderr` costs start-up time. */
  constructor(private readonly wanted: () => boolean) {}

  update(bytes: number, total: number | undefined): void {
    if (Date.now() < this.next) return;
    this.next = Date.now() + REDRAW_MS;
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || !this.wanted()) return;
    let text = megabytes(bytes);
    if (total) {
      const share = Math.min(1, bytes / total);
      text = `[${'#'.repeat(share * WIDTH).padEnd(WIDTH, '-')}] ${Math.floor(share * 100)}% of ${megabytes(total)}`;
    }
    process.stderr.write(CLEAR_LINE + text);
    this.isDrawn = true;
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write(CLEAR_LINE);
    this.isDrawn = false;
  }
}
