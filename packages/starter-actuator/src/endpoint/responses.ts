import { toJson } from './visibility';

const TITLES = {
  400: 'Bad Request',
  404: 'Not Found',
  405: 'Method Not Allowed',
  413: 'Payload Too Large',
  415: 'Unsupported Media Type',
  500: 'Internal Server Error',
};

const SPRING_TYPE = /application\/vnd\.spring-boot\.actuator\.v3\+json/;

/** Tools that are written for Spring Boot ask for its own media type, and tell the format's version by it. */
export function jsonResponse(value: unknown, requestHeaders: Headers, status = 200): Response {
  const type = SPRING_TYPE.exec(requestHeaders.get('accept') ?? '')?.[0] ?? 'application/json';
  return new Response(toJson(value), { status, headers: { 'content-type': type, 'cache-control': 'no-store' } });
}

/** An RFC 9457 response. */
export function problemResponse(status: keyof typeof TITLES, detail?: string, headers: object = {}): Response {
  return new Response(JSON.stringify({ type: 'about:blank', title: TITLES[status], status, detail }), {
    status,
    headers: { 'content-type': 'application/problem+json', ...headers },
  });
}
