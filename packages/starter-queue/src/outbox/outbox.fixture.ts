import { Database, sql, TransactionTemplate } from '@vernal/starter-sql';
import { eventually } from '#testing/redis';
import { queuesOf } from '../queues.fixture';

export const rowsOf = async (db, text) => (await sql.raw(text).execute(db)).rows;
export const fail = () => Promise.reject(new Error('undone'));

export function toolsOf(context) {
  const queues = queuesOf(context);
  const transactions = context.getBean(TransactionTemplate);
  return {
    db: context.getBean(Database),
    send: (payload, options?) => queues.send('mail', payload, options),
    within: (work, options?) => transactions.execute(work, options),
    settled: () => eventually(async () => Object.values(await queues.getCounts('mail')).every((count) => count === 0)),
  };
}
