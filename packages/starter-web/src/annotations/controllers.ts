import { createDecorator, createStereotype, VernalError, type AbstractClass } from '@vernal/boot';
import { isFinalStatus } from '../http/http-status';

/** A component whose methods handle requests. There are no views, so it means the same as `@RestController`. */
export const Controller = createStereotype('Controller');

/** A component whose methods handle requests. What they return is the response. */
export const RestController = createStereotype('RestController', (options) => [Controller(options)]);

/** Options of `@ControllerAdvice`. */
export interface ControllerAdviceOptions {
  /** Limits the advice to controllers of these classes. */
  readonly assignableTypes?: readonly AbstractClass[];
}

/** A component whose `@ExceptionHandler` methods serve every controller. Several are asked in `@Order`. */
export const ControllerAdvice = createStereotype<ControllerAdviceOptions>('ControllerAdvice');

/** The same as `@ControllerAdvice`. */
export const RestControllerAdvice = createStereotype<ControllerAdviceOptions>('RestControllerAdvice', (options) => [
  ControllerAdvice(options),
]);

/**
 * Answers errors of some classes, by default that of the first parameter.
 * The method is given the error, the request and the reply, and returns what a handler would.
 */
export const ExceptionHandler = createDecorator({
  name: 'ExceptionHandler',
  on: ['method'],
  needs: { starter: '@vernal/starter-web', stereotypes: [RestControllerAdvice, ControllerAdvice, Controller] },
  attributes: (...types: (AbstractClass | readonly AbstractClass[])[]): readonly AbstractClass[] => types.flat(),
});

/** On a method, the status of its response. On an error class, the status and the detail that answer it. */
export const ResponseStatus = createDecorator({
  name: 'ResponseStatus',
  on: ['class', 'method'],
  attributes: (
    given: number | (({ readonly code: number } | { readonly value: number }) & { readonly reason?: string }),
    reason?: string,
  ) => {
    const attributes: { readonly code: number; readonly reason?: string } =
      typeof given === 'object'
        ? { code: 'code' in given ? given.code : given.value, reason: given.reason }
        : { code: given, reason };
    if (isFinalStatus(attributes.code)) return attributes;
    throw new VernalError({
      code: 'RESPONSE_STATUS_INVALID',
      description: `@ResponseStatus was given ${String(attributes.code)}, which is no status.`,
      action: 'Give a number from 200 to 599, such as HttpStatus.CREATED.',
    });
  },
});
