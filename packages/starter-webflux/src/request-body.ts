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
  const discard = (): void => {
    state = 'over';
    incoming.resume();
  };
  // Until something reads, the bytes stay with Node, which drops them itself, or with a handler that takes its request.
  const open = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    const fail = (error: Error): void => {
      if (state === 'open') controller.error(error);
      discard();
    };
    state = 'open';
    if (incoming.destroyed || outgoing.writableFinished) return fail(incoming.errored ?? tooLate());
    incoming.on('error', fail).once('end', () => {
      if (state === 'open') controller.close();
      state = 'over';
    });
    incoming.on('data', (chunk: Buffer) => {
      if (state !== 'open') return;
      controller.enqueue(chunk);
      if (!isAnswered && controller.desiredSize! < 0) incoming.pause();
      else if (controller.desiredSize! < -LATE_BYTES) fail(tooLate());
    });
    outgoing.once('finish', () => {
      isAnswered = true;
      incoming.resume();
    });
  };
  return new ReadableStream<Uint8Array>(
    { pull: (controller) => (state === 'untouched' ? open(controller) : void incoming.resume()), cancel: discard },
    { highWaterMark: 0, size: (chunk) => chunk.byteLength },
  );
}

const tooLate = (): Error => new Error('The body is gone, since the response was sent before it was read.');
