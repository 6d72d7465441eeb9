import type { CustomArgument } from '@vernal/starter-web';
import type { GuardedRequest } from './fastify-guard';
import { web } from './peers';

let argument: ((...given: unknown[]) => unknown) | undefined;

/** The caller's principal, as a parameter of a controller's method or an item of `args`. Anonymously, `undefined`. */
export const AuthenticationPrincipal = ((...given: unknown[]): unknown => {
  if (given.length === 1)
    throw new TypeError('@AuthenticationPrincipal takes no expression. Read the field from the principal.');
  argument ??= web().createArgument<unknown, unknown[]>(function AuthenticationPrincipal(request: GuardedRequest) {
    return request.authentication?.principal;
  });
  return argument(...given);
}) as CustomArgument<[], never>;
