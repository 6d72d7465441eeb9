import { findAnnotation, type AbstractClass } from '@vernal/boot';
import { WebSocketMapping } from '../annotations/web-socket-mapping';
import { patternOf, reporting } from './controller-routes';
import { invalidHandler } from './handler-method';
import { joinPaths } from './path-pattern';
import type { Route } from './route';
import type { Reading } from './route-arguments';

const CALLBACKS = ['afterConnectionEstablished', 'handleTextMessage', 'handleBinaryMessage'];

/** A WebSocket endpoint begins as a GET, so it is a route: it can conflict with others, and interceptors guard it. */
export function socketRoutesOf(beanName: string, beanType: AbstractClass, reading: Reading): Route[] {
  const mapping = findAnnotation(beanType, WebSocketMapping);
  if (!mapping) return [];
  const callback = CALLBACKS.find((name) => name in beanType.prototype);
  const handler = { beanName, beanType, methodName: callback ?? CALLBACKS[0]!, place: undefined };
  return reporting(handler, reading, () => {
    if (!callback) throw invalidHandler(handler, 'is missing.', `Give the class one of ${CALLBACKS.join(', ')}.`);
    const { path, protocols, allowedOrigins = [] } = mapping;
    const route: Route = {
      handler,
      pattern: patternOf(joinPaths('', reading.resolve(path)), handler),
      methods: ['GET'],
      takesAnyVerb: false,
      ...{ args: [], params: [], headers: [], consumes: [], produces: [], crossOrigin: [] },
      status: undefined,
      operation: { hidden: true },
      socket: { protocols, allowedOrigins: [allowedOrigins].flat().map(reading.resolve) },
    };
    return [route];
  });
}
