// How the columns of a table are found. Results are only scanned, so a large one takes no memory here.
import { Char } from '../../core/chars.js';
import { compareCodePoints } from '../../core/strings.js';
import { Rewriter } from '../../format/sequence.js';
import type { Token } from '../../stream/scan/tokens.js';
import { concat } from '../../stream/utf8.js';
import type { Field } from '../fields.js';
import { type Match, WHOLE } from '../match.js';
import { ValueScanner } from '../value-scanner.js';
import { columnsError } from './columns-error.js';
import { KnownColumns } from './fast-known.js';
import { type Column, UNLIMITED } from './flattener.js';

/** No spreadsheet has more. */
const MAX_COLUMNS = 1 << 14;
/** Each name repeats the keys that lead to it, so a header can be far larger than its input. */
const MAX_HEADER_LENGTH = 1 << 22;
const MAX_MEMBERS = 1 << 17;
const FIRST_RENEWAL = 256;

/** A field, or a member that the objects in one have had. */
class Member {
  members: Map<string, Member> | undefined = undefined;
  /** It has had a value other than an object or null. */
  hasValue = false;
  /** The number of the last result that had it. */
  result = 0;

  constructor(
    readonly parent: Member | undefined,
    readonly key: string,
    readonly nameLength: number,
  ) {}

  get isColumn(): boolean {
    return this.hasValue || !this.members?.size;
  }

  get keys(): string[] {
    const keys: string[] = [];
    for (let member: Member = this; member.parent; member = member.parent) keys.push(member.key);
    return keys.reverse();
  }
}

const tooLarge = (what: string): Error => columnsError(`The table would have ${what}`, 'too-large');
const headerTooLarge = (): Error => tooLarge(`a header of more than ${MAX_HEADER_LENGTH} characters`);

export class ColumnFinder extends ValueScanner {
  /** `learn` has thrown, so there are no columns to list. */
  hasFailed = false;
  readonly fields: readonly Field[];
  private readonly roots: Member[];
  private columnCount: number;
  private headerLength = 0;
  private memberCount = 0;
  /** The members whose values have begun, and the field that is being scanned. */
  private readonly open: Member[] = [];
  private root: Member;
  private result = 0;
  private keyBytes = 0;
  private hasRepeat = false;
  /** Takes back each change that the present value has made. */
  private undo: (() => void)[] = [];
  private known: KnownColumns | undefined = undefined;
  /** The number of the result after which `known` is renewed. It grows fast, which bounds the cost. */
  private renewal: number;

  constructor(
    fields: readonly Field[] | undefined,
    private readonly isSorted: boolean | undefined,
  ) {
    super(UNLIMITED);
    this.fields = fields ?? [{ keys: [], capture: WHOLE }];
    this.roots = this.fields.map(({ keys }) => new Member(undefined, '', keys.join().length));
    this.root = this.roots[0];
    // Fields may overlap, and one could then hide a member that is new to another.
    this.renewal = fields ? Infinity : FIRST_RENEWAL;
    this.columnCount = this.roots.length;
    for (const { nameLength } of this.roots) this.headerLength += nameLength;
  }

  get hasObjects(): boolean {
    return this.memberCount > 0;
  }

  get hasAllValues(): boolean {
    return this.roots.every(({ hasValue }) => hasValue);
  }

  /** Changes whenever the columns do. */
  get version(): number {
    return this.memberCount + this.columnCount;
  }

  /** @throws JSONDecodeError as soon as the table is too large. */
  learn(result: Match): void {
    this.hasFailed = true;
    for (let i = 0; i < this.fields.length; i++) {
      const { capture } = this.fields[i];
      if (!result.has(capture)) continue;
      this.root = this.roots[i];
      const first = result.firstByte(capture);
      if (first === Char.OpenBrace) this.learnObject(result.slice(capture));
      else if (first !== Char.LowerN) this.noteValue(this.root);
    }
    this.hasFailed = false;
  }

  private learnObject(text: Uint8Array): void {
    if (this.result >= this.renewal) this.renewKnown();
    if (this.known?.cover(text)) return;
    this.result++;
    this.hasRepeat = false;
    if (this.undo.length > 0) this.undo = [];
    this.scan(text);
    if (!this.hasRepeat || this.undo.length === 0) return;
    // A value that a later one replaces must add no column.
    for (const takeBack of this.undo.reverse()) takeBack();
    this.result++;
    this.scan(new Rewriter().push(concat(text, Uint8Array.of(Char.Newline))));
  }

  private renewKnown(): void {
    this.renewal *= 4;
    this.close();
    this.known = new KnownColumns(
      this.list(),
      this.columnsIn(this.root).map(({ hasValue }) => hasValue),
    );
  }

  close(): void {
    this.known?.close();
    this.known = undefined;
  }

  override beginKey(): void {
    this.keyBytes = 0;
  }

  /** Only keys come here. One that is too long is refused before it is decoded. */
  override text(_token: Token, start: number, end: number): void {
    this.keyBytes += end - start;
    if (this.keyBytes > MAX_HEADER_LENGTH) throw headerTooLarge();
  }

  begin(_at: number, byte: number): boolean {
    const { open } = this;
    let member = this.root;
    if (open.length > 0) {
      const parent = open[open.length - 1];
      const key = this.key as string;
      member = parent.members?.get(key) ?? this.add(parent, key);
    }
    open.push(member);
    if (member.result === this.result) this.hasRepeat = true;
    member.result = this.result;
    if (byte !== Char.OpenBrace && byte !== Char.LowerN) this.noteValue(member);
    return byte === Char.OpenBrace;
  }

  end(): void {
    this.open.pop();
  }

  private add(parent: Member, key: string): Member {
    const member = new Member(parent, key, parent.nameLength + key.length + 1);
    parent.members ??= new Map();
    const { members, isColumn: wasColumn } = parent;
    members.set(key, member);
    this.undo.push(() => members.delete(key));
    if (wasColumn && !parent.isColumn) this.grow(0, key.length + 1, 1);
    else this.grow(1, member.nameLength, 1);
    return member;
  }

  private noteValue(member: Member): void {
    if (member.hasValue) return;
    if (!member.isColumn) this.grow(1, member.nameLength, 0);
    member.hasValue = true;
    this.undo.push(() => {
      member.hasValue = false;
    });
  }

  private grow(columns: number, length: number, members: number): void {
    this.columnCount += columns;
    this.headerLength += length;
    this.memberCount += members;
    if (columns + length + members > 0) this.undo.push(() => this.grow(-columns, -length, -members));
    if (this.columnCount > MAX_COLUMNS) throw tooLarge(`more than ${MAX_COLUMNS} columns`);
    if (this.headerLength > MAX_HEADER_LENGTH) throw headerTooLarge();
    if (this.memberCount > MAX_MEMBERS) throw tooLarge(`more than ${MAX_MEMBERS} nested members`);
  }

  private columnsIn(root: Member): Member[] {
    const columns: Member[] = [];
    const stack = [root];
    for (let member = stack.pop(); member; member = stack.pop()) {
      if (member.isColumn) columns.push(member);
      const members = [...(member.members?.values() ?? [])];
      if (this.isSorted) members.sort((a, b) => compareCodePoints(a.key, b.key));
      for (const inner of members.reverse()) stack.push(inner);
    }
    return columns;
  }

  /** The columns of the results so far. */
  list(): Column[] {
    return this.roots.flatMap((root, i) => this.columnsIn(root).map(({ keys }): Column => [this.fields[i].keys, keys]));
  }
}
