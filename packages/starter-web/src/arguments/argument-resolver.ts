import { getAnnotations, type AnnotationType, type ValueType } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { HandlerMethod } from '../routes/handler-method';
import type { RouteArgument } from '../routes/route-arguments';

/** A parameter of a handler that none of Vernal's decorators explains. */
export interface HandlerParameter {
  readonly handler: HandlerMethod;
  readonly index: number;
  readonly name: string | undefined;
  /** The emitted class, or the one given to `resolvedArgument`. */
  readonly type: ValueType | undefined;
  /** The attributes of a decorator from `createDecorator` that is on it. */
  getParameterAnnotation<Attributes>(decorator: AnnotationType<Attributes>): Attributes | undefined;
  hasParameterAnnotation(decorator: AnnotationType): boolean;
}

/** A bean that supplies arguments. The first in `@Order` that supports a parameter gets it. `implements` is enough. */
export abstract class HandlerMethodArgumentResolver {
  /** Asked once for each parameter, at the start. */
  abstract supportsParameter(parameter: HandlerParameter): boolean;
  /** It may be async. */
  abstract resolveArgument(parameter: HandlerParameter, request: FastifyRequest, reply: FastifyReply): unknown;
}

export function handlerParameter(argument: RouteArgument, handler: HandlerMethod): HandlerParameter {
  const { index, parameterName: name, type, annotation } = argument;
  const find = (decorator: AnnotationType): { readonly attributes: unknown } | undefined =>
    annotation?.decorator === decorator
      ? annotation
      : getAnnotations(handler.beanType, decorator).findLast(
          (use) => use.member === handler.methodName && use.parameterIndex === index,
        );
  return {
    handler,
    index,
    name,
    type,
    getParameterAnnotation: (decorator) => find(decorator)?.attributes as never,
    hasParameterAnnotation: (decorator) => find(decorator) !== undefined,
  };
}
