import { HttpContent, ScopeNotActiveError, type ApplicationContext, type Logger } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { visibleJson } from '../dto/visible-json';
import { pathOf } from '../http/request-path';
import { matchException, type ExceptionMethod } from '../routes/exception-methods';
import type { HandlerMethod } from '../routes/handler-method';
import type { Advice, RouteTable } from '../routes/route-table';
import { inOrder, type Target } from './beans';
import { configOf, Exchange } from './exchange';
import { adopt, problemFor } from './problems';
import type { ResponseShaping } from './response-shaping';
import { isItemStream, isOpaque, payloadOf, typedPayload, watchReply } from './responses';

/** Answers every error: by an `@ExceptionHandler` if one matches, and else with problem details. */
export class ErrorResponder {
  #advice: readonly Advice[] = [];

  constructor(
    private readonly context: ApplicationContext,
    private readonly table: RouteTable,
    private readonly shaping: ResponseShaping,
    private readonly logger: Logger,
  ) {}

  async load(): Promise<this> {
    const byName = new Map(this.table.advice.map((advice) => [advice.beanName, advice]));
    this.#advice = (await inOrder(this.context, [...byName.keys()])).map((name) => byName.get(name)!);
    return this;
  }

  /** Never rejects, for Fastify's own error handler would then send the message. */
  async respond(thrown: unknown, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const exchange = Exchange.of(reply);
    exchange.error = thrown;
    if (reply.raw.headersSent || reply.raw.closed) return this.abandon(thrown, reply);
    // Fastify gives an error handler one try, so a failure in what it sends would get past this class.
    const send = (payload: unknown): void => {
      const isJson =
        (typeof payload === 'object' && !isOpaque(payload) && !isItemStream(payload)) || typeof payload === 'bigint';
      if (isJson && !reply.hasHeader('content-type')) reply.type('application/json; charset=utf-8');
      const sent = isJson ? visibleJson(payload) : payload;
      refuseBadHeaders(reply);
      reply.send(sent);
    };
    let error = thrown;
    try {
      dropStaleHeaders(reply);
      error = adopt(thrown, exchange.failedIn !== undefined);
      const match = this.#find(error, thrown, configOf(request).route?.handler);
      if (match) return await this.#runHandler(...match, reply, send);
    } catch (failure) {
      const answer = adopt(failure, true);
      // An exception handler that breaks must not hide the error that it was called for.
      if (failure !== error && problemFor(answer).getStatusCode() >= 500) this.#log(thrown, request);
      error = answer;
    }
    try {
      const problem = problemFor(error);
      if (problem.getStatusCode() >= 500) this.#log(error, request);
      if (error !== thrown) dropStaleHeaders(reply);
      send(payloadOf(problem, reply));
    } catch (failure) {
      this.#log(failure, request);
      if (reply.raw.headersSent) reply.raw.destroy();
      else send(payloadOf(problemFor(undefined), reply));
    }
  }

  /** For an error that comes when there is no way left to answer. */
  abandon(error: unknown, reply: FastifyReply): void {
    const { raw, request } = reply;
    const isEffectOfAbort = error instanceof ScopeNotActiveError || (error as Error | undefined)?.name === 'AbortError';
    const isClients = problemFor(adopt(error, false)).getStatusCode() < 500;
    if (!(raw.closed && (isEffectOfAbort || isClients))) this.#log(error, request);
    if (raw.writableEnded) return;
    if (!raw.closed) Object.assign(Exchange.of(reply), { error, isCut: true });
    raw.destroy();
  }

  async #runHandler(
    method: ExceptionMethod,
    error: unknown,
    reply: FastifyReply,
    send: (payload: unknown) => void,
  ): Promise<void> {
    const { beanName, methodName, status } = method;
    const { request } = reply;
    const { route } = configOf(request);
    const isLocal = beanName === route?.handler.beanName;
    const controller = isLocal ? (Exchange.of(reply).failedIn?.controller as Target | undefined) : undefined;
    const bean = controller ?? (await this.context.getBeanAsync<Target>(beanName));
    const hasAnswered = watchReply(reply);
    const result = await bean[methodName]!(error, request, reply.code(status ?? 200));
    if (!hasAnswered()) {
      const shape = this.shaping.shaperFor(method, route);
      send(typedPayload(await payloadOf(shape ? await shape(result, reply) : result, reply), reply));
    }
    if (reply.statusCode === 500) this.#log(error, request);
  }

  #find(error: unknown, thrown: unknown, handler: HandlerMethod | undefined): [ExceptionMethod, unknown] | undefined {
    const own = handler && this.table.exceptionMethods.get(handler.beanName);
    let match = own && matchException(own, error, thrown);
    for (const { methods, assignableTypes } of this.#advice) {
      const applies = assignableTypes.some((type) => handler && this.context.isTypeMatch(handler.beanName, type));
      if (applies || assignableTypes.length === 0) match ??= matchException(methods, error, thrown);
    }
    return match;
  }

  #log(error: unknown, request: FastifyRequest): void {
    const detail = typeof error === 'object' && error !== null ? error : { thrown: error };
    this.logger.error(`${request.method} ${pathOf(request)} failed`, detail);
  }
}

/** Those of the result go. Those of hooks and interceptors, such as CORS's, stay unless they describe the content. */
function dropStaleHeaders(reply: FastifyReply): void {
  const exchange = Exchange.of(reply);
  for (const [name, before] of exchange.replacedHeaders ?? []) {
    reply.removeHeader(name);
    if (before !== undefined) reply.header(name, before);
  }
  exchange.replacedHeaders = undefined;
  for (const name of [...HttpContent.staleHeaders, ...badHeaders(reply)]) reply.removeHeader(name);
}

function refuseBadHeaders(reply: FastifyReply): void {
  const names = badHeaders(reply);
  for (const name of names) reply.removeHeader(name);
  if (names.length > 0) throw new TypeError(`The header ${names.join(', ')} holds what HTTP cannot carry.`);
}

/** Such a header may be the very error, and would make its answer fail too. */
function badHeaders(reply: FastifyReply): string[] {
  const { validateHeaderName, validateHeaderValue } = require('node:http') as typeof import('node:http');
  return Object.entries(reply.getHeaders()).flatMap(([name, value]) => {
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value as string);
      return [];
    } catch {
      return name;
    }
  });
}
