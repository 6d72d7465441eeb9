import { VernalError } from '@vernal/boot';
import type { CompiledQuery, QueryResult } from 'kysely';
import type { Connection, DataSource } from '../connections/data-source';

export function expectChunkSize(size: number): void {
  if (!Number.isInteger(size) || size < 1) throw new RangeError('The chunk size must be a positive integer');
}

/** Reads a query in chunks. It must stay in one transaction. */
export async function* readCursor<Row>(
  session: Pick<Connection, 'query'>,
  cursor: string,
  { sql, parameters }: CompiledQuery,
  chunkSize: number,
): AsyncGenerator<QueryResult<Row>, void, void> {
  await session.query(`declare ${cursor} no scroll cursor for ${sql}`, parameters);
  for (let count = chunkSize; count === chunkSize;) {
    const { rows } = await session.query<Row>(`fetch ${chunkSize} from ${cursor}`);
    count = rows.length;
    let isLeft = true;
    try {
      yield { rows };
      isLeft = count < chunkSize;
    } finally {
      // This fails only where the cursor has gone with its transaction or its connection.
      if (isLeft) await session.query(`close ${cursor}`).catch(() => undefined);
    }
  }
}

/**
 * Passes rows on for as long as their reader comes back for more. One that stays away loses its connection: early
 * enough for somebody who waits for the pool to get it, and otherwise when an idle connection would be closed.
 */
export async function* whileRead<Row>(
  chunks: AsyncGenerator<QueryResult<Row>, void, void>,
  source: Pick<DataSource, 'limits' | 'isWanted'>,
  giveUp: () => Promise<void>,
): AsyncGenerator<QueryResult<Row>, void, void> {
  const { connectionTimeout, idleTimeout } = source.limits;
  let awaySince = Infinity;
  let abandoned: VernalError | undefined;
  const watch = setInterval(
    () => {
      const away = performance.now() - awaySince;
      if (away < (source.isWanted ? connectionTimeout / 2 : idleTimeout || Infinity)) return;
      clearInterval(watch);
      abandoned = streamAbandoned(away);
      void giveUp();
    },
    Math.min(connectionTimeout, idleTimeout || Infinity) / 8,
  ).unref();
  try {
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      // One by one, as a slow reader would otherwise seem to be away for a whole chunk.
      for (const row of next.value.rows) {
        awaySince = performance.now();
        yield { rows: [row] };
        awaySince = Infinity;
        if (abandoned) throw abandoned;
      }
    }
  } finally {
    clearInterval(watch);
  }
}

function streamAbandoned(millis: number): VernalError {
  return new VernalError({
    code: 'STREAM_ABANDONED',
    description: `A stream was not read for ${Math.round(millis)} ms, so its connection has gone back to the pool.`,
    action: 'Read it in a transaction, which keeps its connection.',
  });
}
