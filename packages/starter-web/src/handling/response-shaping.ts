import { findAnnotation, type AbstractClass, type ApplicationContext } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ControllerAdvice } from '../annotations/controllers';
import { check, childName, keysOf } from '../arguments/validation';
import { withoutHidden } from '../dto/visible-json';
import { isJson } from '../http/media-types';
import { ProblemDetail } from '../http/problem-detail';
import { ResponseEntity } from '../http/response-entity';
import { schemaOf, successSchemaOf, type Route } from '../routes/route';
import { nameOf, type HandlerMethod } from '../routes/handler-method';
import { beansWith } from '../routes/route-table';
import { inOrder } from './beans';
import { collected, isItemStream, isOpaque } from './responses';
import { ServerSentEvent } from './streams';

/**
 * A bean that may replace what handlers and exception handlers return, in `@Order`. It is not shown bytes, streams
 * or problem details. `implements` is enough, and `@ControllerAdvice({ assignableTypes })` limits it.
 */
export abstract class ResponseBodyAdvice {
  /** By default it applies to every handler. */
  supports?(handler: HandlerMethod): boolean;
  /** Gives the body to send, and may be async. The reply has its status already. */
  abstract beforeBodyWrite(
    body: unknown,
    request: FastifyRequest,
    reply: FastifyReply,
    handler: HandlerMethod,
  ): unknown;
}

export type Shaper = (result: unknown, reply: FastifyReply) => Promise<unknown>;

/** What happens to a result between the handler and the wire: its schema filters it, and then the advice sees it. */
export class ResponseShaping {
  readonly #advice: { readonly bean: ResponseBodyAdvice; readonly types: readonly AbstractClass[] }[] = [];

  constructor(
    private readonly context: ApplicationContext,
    private readonly filtersByDefault: boolean,
  ) {}

  async load(): Promise<this> {
    const { context } = this;
    const names = new Set([
      ...beansWith(context, 'beforeBodyWrite'),
      ...context.getBeanNamesForType(ResponseBodyAdvice),
    ]);
    for (const name of await inOrder(context, [...names])) {
      const types = findAnnotation(context.getType(name) as AbstractClass, ControllerAdvice)?.assignableTypes ?? [];
      this.#advice.push({ bean: await context.getBeanAsync<ResponseBodyAdvice>(name), types });
    }
    return this;
  }

  filters(route: Route): boolean {
    return successSchemaOf(route) !== undefined && (route.filterResponse ?? this.filtersByDefault);
  }

  /** Nothing when there is nothing to do. An exception handler is advised as the controller that failed is. */
  shaperFor(handler: HandlerMethod, route: Route | undefined): Shaper | undefined {
    const isOfType = (type: AbstractClass): boolean =>
      !!route && this.context.isTypeMatch(route.handler.beanName, type);
    const advice = this.#advice.filter(
      ({ bean, types }) => (types.length === 0 || types.some(isOfType)) && (bean.supports?.(handler) ?? true),
    );
    const filtered = route?.handler === handler && this.filters(route) ? route : undefined;
    if (!filtered && advice.length === 0) return undefined;
    return async (result, reply) => {
      const entity = result instanceof ResponseEntity ? (result as ResponseEntity<unknown>) : undefined;
      let body = entity ? entity.getBody() : result;
      if (body instanceof ProblemDetail) return result;
      if (entity) reply.code(entity.getStatusCode());
      const type = entity?.getHeaders()['content-type'] ?? reply.getHeader('content-type');
      if (filtered) body = await filter(body, filtered, reply.statusCode, isJson(type as string | undefined));
      if (!isOpaque(body) && !isItemStream(body) && reply.statusCode !== 204 && reply.statusCode !== 304) {
        body = collected(body);
        for (const { bean } of advice) body = await bean.beforeBodyWrite(body, reply.request, reply, handler);
      }
      return entity ? new ResponseEntity(body, reply.statusCode, entity.getHeaders()) : body;
    };
  }
}

/** The output of the schema for the status. A success that has none of its own gets that of any success. */
export function filter(body: unknown, route: Route, status: number, isOneDocument: boolean): unknown {
  const { handler, operation } = route;
  const schema = schemaOf(operation.responses?.[status]) ?? (status < 300 ? successSchemaOf(route) : undefined);
  if (!schema || body === undefined || body === null) return body;
  const outputOf = (value: unknown): unknown =>
    check(schema, value, ({ issues, value: output }) => {
      if (!issues) return withoutHidden(output, value);
      // A schema's message may quote the value.
      const fields = new Set(issues.map((issue) => keysOf(issue).reduce(childName, '') || 'the whole'));
      throw new TypeError(
        `The result of ${nameOf(handler)} does not fit its response schema, in: ${[...fields].slice(0, 10).join(', ')}`,
      );
    });
  if (isOpaque(body))
    throw new TypeError(`The result of ${nameOf(handler)} is bytes, which its response schema cannot filter.`);
  if (!isItemStream(body)) return outputOf(collected(body));
  return mapped(body, async (item) => {
    if (item instanceof ServerSentEvent) return new ServerSentEvent(await outputOf(item.data), item.fields);
    return isOneDocument ? ((await outputOf([item])) as unknown[])[0] : outputOf(item);
  });
}

/** A generator would not pass `return()` on to a source that is waiting. */
function mapped(items: AsyncIterable<unknown>, map: (item: unknown) => Promise<unknown>): AsyncIterable<unknown> {
  const source = items[Symbol.asyncIterator]();
  const iterator: AsyncIterator<unknown> = {
    next: () => source.next().then(async (step) => (step.done ? step : { value: await map(step.value) })),
    return: async () => (await source.return?.()) ?? { done: true, value: undefined },
  };
  return { [Symbol.asyncIterator]: () => iterator };
}
