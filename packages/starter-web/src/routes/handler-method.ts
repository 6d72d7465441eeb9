import { VernalError, type AbstractClass, type Place } from '@vernal/boot';

/** A method of a controller or of an advice. Interceptors are told which one handles the request. */
export interface HandlerMethod {
  readonly beanName: string;
  readonly beanType: AbstractClass;
  readonly methodName: string | symbol;
  readonly place: Place | undefined;
}

export function nameOf({ beanType, methodName }: HandlerMethod): string {
  return `${beanType.name}.${String(methodName)}`;
}

export function invalidHandler(handler: HandlerMethod, flaw: string, action: string, cause?: unknown): VernalError {
  const { place } = handler;
  return new VernalError({ code: 'HANDLER_INVALID', description: `${nameOf(handler)} ${flaw}`, place, action, cause });
}
