/** Results that depend on their key alone. It starts again when full. */
export class Memo<Result> {
  private readonly results = new Map<string, Result>();

  constructor(private readonly most: number) {}

  get(key: string, find: () => Result): Result {
    let result = this.results.get(key);
    if (result !== undefined) return result;
    if (this.results.size >= this.most) this.results.clear();
    this.results.set(key, (result = find()));
    return result;
  }
}
