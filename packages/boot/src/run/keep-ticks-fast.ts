import { executionAsyncResource } from 'node:async_hooks';

const kept: object[] = [];

/**
 * Where full collections find none of the objects of `process.nextTick` alive, V8 forgets their shape, and from then on
 * makes each about four times more slowly. A server makes several for a request, so one is kept.
 */
export function keepTicksFast(): void {
  if (kept.length === 0) process.nextTick(() => kept.push(executionAsyncResource()));
}
