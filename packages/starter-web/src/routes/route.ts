import type { CrossOriginOptions } from '../annotations/cross-origin';
import type { MappingOptions, OperationOptions, RequestMethod, ResponseDescription } from '../annotations/mappings';
import type { WebSocketOptions } from '../annotations/web-socket-mapping';
import { isSchema, type Schema } from '../http/schema';
import type { Conditions } from './conditions';
import type { HandlerMethod } from './handler-method';
import type { PathPattern } from './path-pattern';
import type { RouteArgument } from './route-arguments';

/** One path of one handler. */
export interface Route extends Conditions, Pick<MappingOptions, 'response' | 'filterResponse'> {
  readonly handler: HandlerMethod;
  readonly pattern: PathPattern;
  readonly methods: readonly RequestMethod[];
  /** Whether the mapping names no verb. */
  readonly takesAnyVerb: boolean;
  readonly args: readonly (RouteArgument | undefined)[];
  readonly status: number | undefined;
  readonly operation: OperationOptions & Pick<MappingOptions, 'summary'>;
  /** The class's, then the method's. */
  readonly crossOrigin: readonly CrossOriginOptions[];
  /** Set for a WebSocket endpoint. */
  readonly socket?: WebSocketOptions;
  /** For `/owls/`, which `'/'` under `/owls` maps beside it: the path that guards and observers see. */
  readonly aliasOf?: PathPattern;
  /** Set for the `/owls` that only `'/'` has mapped, and that a handler of `''` may take from it. */
  readonly yields?: boolean;
}

export function schemaOf(description: ResponseDescription | undefined): Schema | undefined {
  return isSchema(description) ? description : typeof description === 'object' ? description.schema : undefined;
}

export function successSchemaOf({ response, operation }: Pick<Route, 'response' | 'operation'>): Schema | undefined {
  const successes = Object.entries(operation.responses ?? {}).filter(([status]) => Number(status) < 300);
  return response ?? successes.map(([, description]) => schemaOf(description)).find(Boolean);
}
