import type { IncomingMessage, RequestListener } from 'node:http';
import type { FastifyInstance, onRequestHookHandler, preHandlerHookHandler } from 'fastify';
import { formOf, type Values } from '../arguments/form-values';
import { configOf } from '../handling/exchange';
import { addVary } from '../handling/negotiation';
import { segmentsOf, type PathRules } from '../http/request-path';
import { ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/route';
import type { PathValues } from '../routes/path-pattern';
import { answers, choose, contestedRoutes } from '../routes/route-choice';
import { askingOf, isShortForm, peekAtForm, rulesOf } from './unrouted-request';

/** The name of the router's constraint. */
const CHOICE = 'vernalChoice';

/** What a route needs in Fastify, beyond its URL, to be chosen rightly. */
export interface Placement {
  readonly constraints?: Record<string, string>;
  readonly onRequest?: onRequestHookHandler;
  readonly preHandler?: preHandlerHookHandler;
}

/**
 * Chooses among the controllers' routes where Fastify's router cannot: by regular expression and by condition.
 * It does so as a constraint of the router, so that each route keeps its own hooks and body parsers, and a path that
 * all turn down goes on to a catch-all. An application without such routes has no constraint.
 */
export class RouteFinder {
  readonly #rules: PathRules;
  readonly #rivals: Map<Route, Route[]>;
  readonly #byId: Route[] = [];
  readonly #forms = new WeakMap<IncomingMessage, Values>();

  constructor(
    private readonly app: FastifyInstance,
    private readonly routes: readonly Route[],
    contextPath: string,
  ) {
    this.#rules = rulesOf(app, contextPath);
    this.#rivals = contestedRoutes(routes);
    // The router gives a segment whole, where a pattern may have several variables in it.
    if (!routes.some(({ pattern }) => pattern.isLoose)) return;
    app.addHook('onRequest', (request, _reply, done) => {
      const { route } = configOf(request);
      if (route?.pattern.isLoose)
        Object.assign(request.params as object, this.#match(route, this.segmentsOf(request.url)));
      done();
    });
  }

  segmentsOf(url: string): string[] | undefined {
    return segmentsOf(url, this.#rules);
  }

  /** The routes that have a URL's path, whatever their verbs. */
  matching(url: string, among = this.routes): Route[] {
    const segments = this.segmentsOf(url);
    return among.filter((route) => this.#match(route, segments));
  }

  /** The route that takes a request. */
  find(request: IncomingMessage, among = this.routes): Route | undefined {
    const matching = this.matching(request.url!, among).filter((route) => answers(route, request.method!));
    return choose(matching, request.method!, askingOf(request, this.#forms.get(request)));
  }

  /** The route that a preflight asks about. It has none of the headers of the request that it announces. */
  findAnnounced(request: IncomingMessage, method: string): Route | undefined {
    const matching = this.matching(request.url!).filter((route) => answers(route, method));
    const best = choose(
      matching.map((route) => ({ ...route, headers: [], consumes: [], produces: [] })),
      method,
      askingOf(request),
    );
    const equals = matching.filter(
      ({ pattern, params }) =>
        pattern.shape === best!.pattern.shape && JSON.stringify(params) === JSON.stringify(best!.params),
    );
    return equals.find(({ crossOrigin }) => crossOrigin.length > 0) ?? equals[0];
  }

  /** `isForced` constrains a route that the router could place by itself, so that it can share its URL with a plugin's. */
  place(route: Route, isForced: boolean): Placement {
    if (isForced && !this.#rivals.has(route))
      this.#rivals.set(
        route,
        this.routes.filter(({ pattern }) => pattern.overlaps(route.pattern)),
      );
    const contesting = [...this.#rivals].flatMap(([other, rivals]) =>
      rivals.length > 1 && rivals.includes(route) ? other : [],
    );
    const varied = contesting
      .flatMap(({ produces, headers }) => [
        ...produces.slice(0, 1).map(() => 'Accept'),
        ...headers.map(({ name }) => name),
      ])
      .join();
    return {
      constraints: this.#rivals.has(route) ? this.#constrain(route) : undefined,
      onRequest: varied ? (_request, reply, done) => done(void addVary(reply, varied)) : undefined,
      preHandler: contesting.some(({ params }) => params.length > 0) ? this.#confirming(route) : undefined,
    };
  }

  /** Where `params` choose among handlers, a form's fields have a say, so a form of known length is looked at first. */
  readingForms(listener: RequestListener): RequestListener {
    const choosy = [...this.#rivals].flatMap(([route, rivals]) =>
      route.params.length > 0 && rivals.length > 1 ? route : [],
    );
    if (choosy.length === 0) return listener;
    return (request, response) => {
      const isNeeded =
        isShortForm(request, this.app.initialConfig.bodyLimit!) && this.matching(request.url!, choosy).length > 0;
      if (!isNeeded) return listener(request, response);
      peekAtForm(request, (form) => {
        if (form) this.#forms.set(request, form);
        listener(request, response);
      });
    };
  }

  /** Any other form is read after the choice, and must not reach a handler that its fields would not have chosen. */
  #confirming(route: Route): preHandlerHookHandler {
    return (request, _reply, done) => {
      const form = formOf(request);
      if (!form || this.#forms.has(request.raw)) return done();
      this.#forms.set(request.raw, form);
      const detail =
        'The parameters that choose the handler must be in the query, or in a URL-encoded form with a Content-Length.';
      done(this.find(request.raw) === route ? undefined : new ResponseStatusError(400, detail));
    };
  }

  #constrain(route: Route): Record<string, string> {
    if (this.#byId.length === 0) {
      const strategy = {
        name: CHOICE,
        storage: () => this.#storage(),
        deriveConstraint: (request: IncomingMessage) => request,
      };
      this.app.addConstraintStrategy(strategy as never);
    }
    return { [CHOICE]: String(this.#byId.push(route) - 1) };
  }

  /** The router keeps one for each URL. It asks with an id while it is built, and with a request from then on. */
  #storage(): object {
    const stored = new Map<Route, unknown>();
    let among: Route[] | undefined;
    return {
      set: (id: string, handlers: unknown) => stored.set(this.#byId[Number(id)]!, handlers),
      get: (asked: IncomingMessage | string) => {
        if (typeof asked === 'string') return stored.get(this.#byId[Number(asked)]!);
        among ??= this.routes.filter((route) =>
          [...stored.keys()].some((own) => this.#rivals.get(own)!.includes(route)),
        );
        return stored.get(this.find(asked, among)!);
      },
    };
  }

  #match({ pattern }: Route, segments: readonly string[] | undefined): PathValues | undefined {
    const { caseSensitive, ignoreTrailingSlash } = this.#rules;
    if (!segments) return undefined;
    const lacksSlash = ignoreTrailingSlash && pattern.text !== '/' && pattern.text.endsWith('/');
    return pattern.match(lacksSlash ? [...segments, ''] : segments, !caseSensitive);
  }
}
