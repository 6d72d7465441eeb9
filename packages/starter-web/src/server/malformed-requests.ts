import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { ProblemDetail } from '../http/problem-detail';

const STATUSES: Readonly<Record<string, number>> = { ERR_HTTP_REQUEST_TIMEOUT: 408, HPE_HEADER_OVERFLOW: 431 };

/** Answers what Node could not read as a request with problem details, as every other error is. */
export function answerMalformed({ code }: { readonly code: string }, socket: Socket): void {
  // Node's own handler asks the same: an answer must not land in the middle of another.
  const isAnswering = (socket as { _httpMessage?: ServerResponse | null })._httpMessage?.headersSent;
  if (socket.writable && code !== 'ECONNRESET' && !isAnswering) {
    const problem = new ProblemDetail(STATUSES[code] ?? 400);
    const body = JSON.stringify(problem);
    const headers = `Content-Type: application/problem+json\r\nContent-Length: ${body.length}\r\nConnection: close`;
    socket.write(`HTTP/1.1 ${problem.status} ${problem.title}\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}
