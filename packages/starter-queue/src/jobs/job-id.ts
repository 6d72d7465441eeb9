import { randomUUID } from 'node:crypto';

let lastTime = 0;
let timePart = '';
let sequence = 0;

/** A UUID of version 7. Those of one process sort as they were made, which gives the outbox its order. */
export function newJobId(): string {
  const now = Date.now();
  if (now > lastTime || ++sequence > 0xfff) {
    lastTime = Math.max(now, lastTime + 1);
    sequence = 0;
    const hex = lastTime.toString(16).padStart(12, '0');
    timePart = `${hex.slice(0, 8)}-${hex.slice(8)}-`;
  }
  return timePart + (0x7000 + sequence).toString(16) + randomUUID().slice(18);
}
