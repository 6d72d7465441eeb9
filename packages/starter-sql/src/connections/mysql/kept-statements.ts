/** A server keeps 16,382 prepared statements for all of its clients together. */
const MOST_KEPT = 100;
const MOST_KEPT_PARAMETERS = 1000;

/** The prepared statements of one connection. mysql2 keeps them too, and has no way to close them all. */
export class KeptStatements {
  /** The one that was used last comes last. */
  readonly #texts = new Set<string>();

  constructor(private readonly close: (sql: string) => void) {}

  /** Call it when the statement has been answered. */
  note(sql: string, parameters: readonly unknown[]): void {
    this.#texts.delete(sql);
    if (parameters.length > MOST_KEPT_PARAMETERS) return this.close(sql);
    if (this.#texts.add(sql).size <= MOST_KEPT) return;
    const [oldest] = this.#texts;
    this.#texts.delete(oldest!);
    this.close(oldest!);
  }

  closeAll(): void {
    for (const sql of this.#texts) this.close(sql);
    this.#texts.clear();
  }
}
