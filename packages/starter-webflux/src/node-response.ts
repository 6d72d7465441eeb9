import type { ServerResponse } from 'node:http';
import { HttpContent } from '@vernal/boot';
import { peek } from './response-body';

/** What a response's body threw, for the observers. */
export const streamFailures = new WeakMap<ServerResponse, { readonly error: unknown }>();

/**
 * Writes a response, and rejects if its body fails. The adapter's own writer prints such a failure to the console,
 * where neither the log nor an observer hears of it.
 */
export async function writeResponse(response: Response, outgoing: ServerResponse): Promise<void> {
  const body = response.body && (await peek(response.body, 0));
  if (outgoing.destroyed) return body?.cancel();
  const relayed = HttpContent.headersToRelay(response);
  const headers: Record<string, string[] | string | number> = Object.fromEntries(relayed);
  if (relayed.has('set-cookie')) headers['set-cookie'] = relayed.getSetCookie();
  if (body) headers['content-type'] ??= 'text/plain; charset=UTF-8';
  if (body?.isWhole && !relayed.has('transfer-encoding')) headers['content-length'] = body.length;
  outgoing.writeHead(response.status, headers);
  if (!body || body.isWhole)
    return void outgoing.end(
      body?.chunks.length === 1
        ? body.chunks[0]
        : body && Buffer.concat(body.chunks.map((chunk) => Buffer.from(chunk))),
    );

  let wake: (() => void) | undefined;
  outgoing.on('drain', () => wake?.());
  outgoing.once('close', () => {
    void body.cancel();
    wake?.();
  });
  outgoing.flushHeaders();
  for (const chunk of body.chunks) outgoing.write(chunk);
  for (let step = await body.next(); !step.done && !outgoing.destroyed; step = await body.next()) {
    if (!outgoing.write(step.value)) await new Promise<void>((resolve) => (wake = resolve));
  }
  outgoing.end();
}
