import type { QueryResult } from 'kysely';
import type { Row } from './mysql-client';

/** Rows on their way from the server to a reader. The server is held back while a chunk waits to be read. */
export class RowStream {
  #rows: Row[] = [];
  #isEnded = false;
  #isUnbounded = false;
  #failure: { readonly error: unknown } | undefined;
  #wake: (() => void) | undefined;

  constructor(
    private readonly chunkSize: number,
    private readonly setPaused: (isPaused: boolean) => void,
  ) {}

  push(row: Row): void {
    if (this.#failure || this.#rows.push(row) < this.chunkSize) return;
    if (!this.#isUnbounded) this.setPaused(true);
    this.#wake?.();
  }

  end(): void {
    this.#isEnded = true;
    this.#wake?.();
  }

  /** The reader gets this after the rows that have come. Later ones are dropped. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.unbind();
    this.#wake?.();
  }

  /** Takes the rest into memory, as the connection can do nothing else before that has come. */
  unbind(): void {
    this.#isUnbounded = true;
    if (!this.#isEnded) this.setPaused(false);
  }

  /** `leave` is called when the reader wants no more. */
  async *chunks(leave: () => Promise<void>): AsyncGenerator<QueryResult<Row>, void, void> {
    try {
      for (;;) {
        if (this.#rows.length > 0) yield { rows: this.#rows.splice(0) };
        else if (this.#failure) throw this.#failure.error;
        else if (this.#isEnded) return;
        else
          await new Promise<void>((resolve) => {
            this.#wake = resolve;
            this.setPaused(false);
          });
      }
    } finally {
      if (!this.#isEnded) await leave();
    }
  }
}

/** For a result that has been read whole. */
// eslint-disable-next-line @typescript-eslint/require-await -- it has nothing to wait for
export async function* atOnce<R>(result: QueryResult<R>): AsyncGenerator<QueryResult<R>, void, void> {
  yield result;
}
