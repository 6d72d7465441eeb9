import { HttpEndpoint, type ApplicationContext } from '@vernal/boot';
import type { ExposedEndpoint } from '../endpoint/endpoint-beans';
import { jsonResponse, problemResponse } from '../endpoint/responses';
import { dispatch } from './operation-dispatcher';

type Answer = (request: Request, segments: readonly string[]) => Response | Promise<Response>;

/** One path of the actuator, on the application's server or on the management server. */
export class EndpointMount extends HttpEndpoint {
  constructor(
    readonly path: string,
    /** What stands before `path` in a request. */
    private readonly contextPath: () => string,
    private readonly answer: Answer,
  ) {
    super();
  }

  /** The segments of a URL's path below this one, or nothing when it is not below. */
  segmentsOf(url: string): string[] | undefined {
    const own = segmentsOf(this.contextPath() + this.path);
    const given = segmentsOf(new URL(url).pathname);
    return own.every((segment, index) => given[index] === segment) ? given.slice(own.length) : undefined;
  }

  fetch(request: Request): Response | Promise<Response> {
    const segments = this.segmentsOf(request.url);
    return segments ? this.answer(request, segments) : problemResponse(404);
  }
}

/** `within` leads to a place inside the endpoint, such as one group of health. */
export function operationsOf(context: ApplicationContext, endpoint: ExposedEndpoint, ...within: string[]): Answer {
  return (request, segments) => dispatch(context, endpoint, [...within, ...segments], request);
}

/** The page at the base path, which lists the endpoints as Spring Boot does. */
export function linksTo(endpoints: readonly ExposedEndpoint[], basePath: string): Answer {
  return (request, below) => {
    if (below.length > 0) return problemResponse(404);
    if (request.method !== 'GET' && request.method !== 'HEAD') return problemResponse(405, undefined, { allow: 'GET' });
    const { origin, pathname } = new URL(request.url);
    const self = origin + pathname.replace(/\/+$/, '');
    const links: Record<string, { href: string; templated: boolean }> = { self: { href: self, templated: false } };
    for (const { id, path, operations } of endpoints) {
      for (const { segments } of operations) {
        const href = [self + path.slice(basePath.length), ...segments].join('/');
        links[[id, ...segments].join('-').replace(/[{*}]/g, '')] = { href, templated: href.includes('{') };
      }
    }
    return jsonResponse({ _links: links }, request.headers);
  };
}

function segmentsOf(path: string): string[] {
  return path
    .split('/')
    .filter(Boolean)
    .map((segment) => {
      try {
        return decodeURIComponent(segment);
      } catch {
        return segment;
      }
    });
}
