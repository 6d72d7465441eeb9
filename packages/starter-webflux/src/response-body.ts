type Reader = ReadableStreamDefaultReader<Uint8Array>;

/** A body of which the beginning has been read. */
export interface Peeked {
  readonly chunks: Uint8Array[];
  readonly length: number;
  readonly isWhole: boolean;
  /** Goes on where the chunks end. */
  readonly next: () => ReturnType<Reader['read']>;
  readonly cancel: (reason?: unknown) => Promise<void>;
}

/** Reads what a body has at hand, until that is more than `enough` bytes. Fetch cannot tell text from a live stream in any other way. */
export async function peek(body: ReadableStream<Uint8Array>, enough: number): Promise<Peeked> {
  const reader = body.getReader();
  const chunks: Uint8Array[] = [];
  let waiting: ReturnType<Reader['read']> | undefined;
  let [length, isWhole] = [0, false];
  let timer: NodeJS.Immediate | undefined;
  const later = new Promise<undefined>((resolve) => (timer = setImmediate(resolve, undefined)));
  // Two reads at least, since text comes as one chunk of any length.
  while (!isWhole && (chunks.length < 2 || length <= enough) && chunks.length < 1024) {
    const step = await Promise.race([(waiting = reader.read()), later]);
    if (!step) break;
    waiting = undefined;
    if (step.done) isWhole = true;
    else length += Buffer.byteLength(chunks[chunks.push(step.value) - 1]!);
  }
  clearImmediate(timer);
  // Whoever goes on hears of a failure.
  waiting?.catch(() => undefined);
  const next = (): ReturnType<Reader['read']> => {
    const step = waiting ?? reader.read();
    waiting = undefined;
    return step;
  };
  return { chunks, length, isWhole, next, cancel: (reason) => reader.cancel(reason).catch(() => undefined) };
}

/** The whole body again. */
export function rejoin({ chunks, next, cancel }: Peeked): ReadableStream<Uint8Array> {
  return new ReadableStream<Uint8Array>({
    start: (controller) => chunks.forEach((chunk) => controller.enqueue(chunk)),
    async pull(controller) {
      const { done, value } = await next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel,
  });
}
