/** Gives ids to objects, and finds them again for as long as something else keeps them alive. */
export class LiveReferences {
  /** Random, so that an id of another coder or process can never name an object here. */
  private readonly prefix =
    `${Array.from(crypto.getRandomValues(new BigUint64Array(2)), (half) => half.toString(36)).join('')}:`;
  private count = 0;
  private readonly ids = new WeakMap<object, string>();
  private readonly objects = new Map<string, WeakRef<object>>();
  private readonly collected = new FinalizationRegistry<string>((id) => this.objects.delete(id));

  idOf(object: object): string {
    let id = this.ids.get(object);
    if (id === undefined) {
      id = `${this.prefix}${++this.count}`;
      this.ids.set(object, id);
      this.objects.set(id, new WeakRef(object));
      this.collected.register(object, id);
    }
    return id;
  }

  /** The object, or why there is none. */
  find(id: unknown): object | string {
    if (typeof id !== 'string' || !id.startsWith(this.prefix))
      return 'The live reference is from another coder or process';
    return this.objects.get(id)?.deref() ?? 'The object of this live reference has been garbage-collected';
  }
}
