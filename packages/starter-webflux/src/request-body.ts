import type { IncomingMessage, ServerResponse } from 'node:http';

/** How much is kept, after the response, for a handler that reads in the background. */
const LATE_BYTES = 1 << 20;

/**
 * A request's body as a web stream. What is unread when the response ends must still be taken off the socket, or the
 * connection's next request waits behind it. The adapter's stream pauses the socket for good, and then resets it.
 */
export function bodyOf(incoming: IncomingMessage, outgoing: ServerResponse): ReadableStream<Uint8Array> {
  let state: 'untouched' | 'open' | 'over' = 'untouched';
  let isAnswered = false;
  let controller: ReadableStreamDefaultController<Uint8Array>;
  const end = (error?: Error): void => {
    if (state === 'open' && error) controller.error(error);
    else if (state === 'open') controller.close();
    discard();
  };
  const discard = (): void => {
    state = 'over';
    incoming.resume();
  };
  /** A client may send all and leave before the handler has read it. */
  const salvage = (): void => {
    const rest = state === 'open' && incoming.complete && (incoming.read() as Buffer | null);
    if (rest) controller.enqueue(rest);
    end(incoming.complete ? undefined : (incoming.errored ?? tooLate()));
  };
  const open = (): void => {
    state = 'open';
    if (incoming.readableDidRead) return end(new Error("The body has been read through Node's request."));
    if (incoming.destroyed) return salvage();
    incoming.on('error', salvage);
    incoming.once('end', end).on('data', (chunk: Buffer) => {
      if (state !== 'open') return;
      controller.enqueue(chunk);
      if (!isAnswered && controller.desiredSize! < 0) incoming.pause();
      else if (controller.desiredSize! < -LATE_BYTES) end(tooLate());
    });
  };
  // Before Node's own listener, which drops what is unread.
  outgoing.prependOnceListener('finish', () => {
    isAnswered = true;
    if (state === 'untouched' && !incoming.readableDidRead) open();
    if (state === 'open') incoming.resume();
  });
  // Until something reads, the bytes stay where a handler that takes Node's request finds them.
  return new ReadableStream<Uint8Array>(
    {
      start: (given) => void (controller = given),
      pull: () => (state === 'untouched' ? open() : void incoming.resume()),
      cancel: discard,
    },
    { highWaterMark: 0, size: (chunk) => chunk.byteLength },
  );
}

const tooLate = (): Error => new Error('The body is gone, since the response was sent before it was read.');
