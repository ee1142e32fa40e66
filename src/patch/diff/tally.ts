/** A row of counters, with the sum of those before any one in logarithmic time (a Fenwick tree). */
export class Tally {
  private readonly sums: Int32Array;

  constructor(length: number) {
    this.sums = new Int32Array(length + 1);
  }

  add(index: number, amount: number): void {
    for (let i = index + 1; i < this.sums.length; i += i & -i) this.sums[i] += amount;
  }

  before(index: number): number {
    let sum = 0;
    for (let i = index; i > 0; i -= i & -i) sum += this.sums[i];
    return sum;
  }
}
