/** A bean that answers every request under a path, on whichever web stack the application runs. */
export abstract class HttpEndpoint {
  declare private readonly extendHttpEndpoint: never;

  /** A prefix such as `/status`, below the context path. */
  abstract readonly path: string;
  /** The request's URL is whole: it includes the context path and the prefix. */
  abstract fetch(request: Request): Response | Promise<Response>;
}

/** A request that has been answered. */
export interface HttpExchange {
  readonly method: string;
  /** The pattern that matched, such as `/books/{id}`, without the context path. */
  readonly route: string | undefined;
  readonly status: number;
  readonly durationMs: number;
  /** What the handler threw. */
  readonly error?: unknown;
}

/** A bean that hears of every request. An application without one pays nothing. */
export abstract class HttpObserver {
  declare private readonly extendHttpObserver: never;

  abstract onExchange(exchange: HttpExchange): void;
}

/** One route of an application. */
export interface RequestMappingInfo {
  readonly method: string;
  readonly path: string;
  /** Such as `BookController.find`. */
  readonly handler: string;
}

/** The routes of an application. Each web stack provides one. */
export abstract class RequestMappings {
  abstract list(): RequestMappingInfo[];
}

/** Answers a request as the server would, without a port. Each web stack provides one. */
export abstract class HttpDispatcher {
  declare private readonly extendHttpDispatcher: never;

  abstract fetch(request: Request): Promise<Response>;
}
