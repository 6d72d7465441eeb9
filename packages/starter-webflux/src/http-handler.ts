import { HttpDispatcher } from '@vernal/boot';

/** The application as one Fetch handler. The server calls it, and so can a host that brings its own. */
export abstract class HttpHandler extends HttpDispatcher {
  /** `bindings` become Hono's `c.env`. The built-in handler's `fetch` can be passed on without its object. */
  abstract override fetch(request: Request, bindings?: object): Promise<Response>;
}
