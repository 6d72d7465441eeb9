import { writeSync } from 'node:fs';

const RETRY_MILLIS = 2;

/**
 * Writes to standard output, and returns once the system has the text. `process.stdout` would queue what a full pipe
 * does not take, and `process.exit` would drop the queue. Text that nobody is left to read is discarded.
 */
export function writeToStandardOutput(text: string): void {
  const { stdout } = process;
  // A test's spy or a process manager replaces `write`. A worker has no descriptor. A terminal needs Node's encoding.
  const replaced = stdout.write !== (Object.getPrototypeOf(stdout) as typeof stdout).write;
  if (replaced || stdout.isTTY || typeof stdout.fd !== 'number') writeToStream(stdout, text);
  else writeToDescriptor(stdout.fd, Buffer.from(text));
}

function writeToStream(stream: NodeJS.WriteStream, text: string): void {
  stream.write(text, (error) => {
    // The stream is about to emit this error, which would end the process if nobody listened.
    if (error && stream.listenerCount('error') === 0) stream.once('error', () => {});
  });
}

function writeToDescriptor(descriptor: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLIS);
    }
  }
}
