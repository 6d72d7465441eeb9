import type { IncomingMessage, ServerResponse } from 'node:http';
import type { WebFilter } from '@vernal/starter-webflux';
import { Refusal } from '../authentication/errors';
import type { Gate } from '../chain/gate';
import type { Passage } from '../chain/passage';
import type { RouteAccess } from '../chain/route-access';
import { addHeaders, owe, type Owed } from '../chain/security-headers';

type Filter = WebFilter['filter'];
type Context = Parameters<Filter>[0];
type Handler = (c: Context, next: () => Promise<void>) => Promise<Response | void>;

export function honoGuard(gate: Gate, access: RouteAccess): Filter {
  const routing = { base: access.base };
  const prefix = routing.base.map((name) => `/${name}`).join('');
  const isHealth = ({ req }: Context): boolean => {
    if (access.healthPaths.length === 0 || (req.method !== 'GET' && req.method !== 'HEAD')) return false;
    const first = req.matchedRoutes.find(({ method, handler }) => method !== 'ALL' || unwrapped(handler).length < 2);
    return first?.method === 'ALL' && access.healthPaths.some((path) => first.path === `${prefix}${path}/*`);
  };

  return async (c, next) => {
    const { method, url } = c.req;
    // Only the CORS middleware sees a preflight. A route for all verbs would answer it with what it guards.
    if (method === 'OPTIONS' && c.req.header('origin') && c.req.header('access-control-request-method')) {
      const answer = await corsOf(c)?.(c, () => Promise.resolve());
      if (answer) return void (c.res = answer);
    }
    let passage: Passage | undefined;
    let [isAdmitted, isLeftToServer] = [false, false];
    const owed = (): Owed => ({ headers: passage?.chain.headers ?? gate.headers, isSecure: url.startsWith('https:') });
    try {
      const { incoming, outgoing } = (c.env ?? {}) as { incoming?: IncomingMessage; outgoing?: ServerResponse };
      const ip = incoming?.socket.remoteAddress;
      passage = gate.open(url, routing, { method, ip, header: (name) => c.req.header(name) });
      isLeftToServer = owe(outgoing, owed());
      await passage.admit(isHealth(c));
      isAdmitted = true;
    } catch (thrown) {
      const error = passage?.translate(thrown) ?? thrown;
      if (!(error instanceof Refusal)) {
        // The answer to the error keeps the headers that are there.
        secure(c, owed());
        throw error;
      }
      const refusal = error.getResponse(new URL(url).pathname);
      c.res = (await passage?.reshape(error)) ?? passage?.challenging(refusal, error) ?? refusal;
      // Without its headers, a page could not tell the refusal from a failure of the network.
      if (method !== 'OPTIONS') await corsOf(c)?.(c, () => Promise.resolve());
    }
    if (passage && isAdmitted) {
      c.set('authentication', passage.authentication);
      await gate.holder.runAs(passage.authentication, next);
      const error = passage.translate(c.error);
      if (error instanceof Refusal) {
        // A router's onError may take every error for a failure.
        const isStale = error !== c.error && c.res.headers.get('content-type') === 'application/problem+json';
        const answer = c.res.status === 500 || isStale ? error.getResponse(new URL(url).pathname) : c.res;
        c.res = (await passage.reshape(error)) ?? passage.challenging(answer, error);
      }
    }
    if (c.finalized && !isLeftToServer) secure(c, owed());
  };
}

function secure(c: Context, owed: Owed): void {
  addHeaders(
    owed,
    c.res.status,
    (name) => c.res.headers.has(name),
    (name, value) => setHeader(c, name, value),
  );
}

/** Hono copies the response for each header, which only one with fixed headers needs, such as a redirect. */
function setHeader(c: Context, name: string, value: string): void {
  try {
    c.res.headers.set(name, value);
  } catch {
    c.header(name, value);
  }
}

/** The middleware of `hono/cors`, which has no mark but its name. */
function corsOf({ req }: Context): Handler | undefined {
  return req.matchedRoutes.map(({ handler }) => unwrapped(handler)).find(({ name }) => /^cors\d*$/.test(name));
}

/** Hono wraps the handlers of a router that has an `onError`. */
function unwrapped(handler: unknown): Handler {
  const inner = (handler as { __COMPOSED_HANDLER?: unknown }).__COMPOSED_HANDLER;
  return inner ? unwrapped(inner) : (handler as Handler);
}
