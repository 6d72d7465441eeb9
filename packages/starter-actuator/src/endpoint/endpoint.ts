import { Component, createDecorator, type Decorator } from '@vernal/boot';

/** Makes a class a bean that answers under `/actuator/{id}`, once that id is exposed. */
export const Endpoint = createDecorator({
  name: 'Endpoint',
  on: ['class'],
  attributes: (id: string | { readonly id: string }): string => (typeof id === 'string' ? id : id.id),
  composes: () => [Component()],
});

/** What an operation is called with. */
export interface OperationRequest {
  /** The values of the `{names}` in its path. */
  readonly selectors: Readonly<Record<string, string | undefined>>;
  readonly query: URLSearchParams;
  /** The JSON object that was sent, or an empty one. */
  readonly body: Readonly<Record<string, unknown>>;
  readonly headers: Headers;
  /** What the {@link EndpointAuthorizer} said. Without one, `false`. */
  readonly isAuthorized: boolean;
}

function operation(name: string): Decorator<[path?: string], string, 'method'> {
  return createDecorator({ name, on: ['method'], attributes: (path: string = ''): string => path });
}

/**
 * Answers GET, at the endpoint's path or at one below it such as `'{name}'` or `'{*rest}'`.
 * A `Response` is sent as it is, `undefined` is 404, and anything else is sent as JSON.
 */
export const ReadOperation = operation('ReadOperation');

/** Answers POST, as {@link ReadOperation} does GET. `undefined` is 204. */
export const WriteOperation = operation('WriteOperation');

/** Answers DELETE, as {@link ReadOperation} does GET. `undefined` is 204. */
export const DeleteOperation = operation('DeleteOperation');

/** Thrown by an operation to answer 400. The client reads the message. */
export class InvalidEndpointRequestError extends Error {
  override readonly name = 'InvalidEndpointRequestError';
}

/** A bean that says who counts for the setting `when-authorized`. It does not keep anyone out. */
export abstract class EndpointAuthorizer {
  abstract isAuthorized(request: Request, endpointId?: string): boolean | Promise<boolean>;
}
