import type { DocumentedOperation, OpenApiDocument } from '@vernal/starter-web';
import type { Gate } from '../chain/gate';
import type { RouteAccess } from '../chain/route-access';
import { methodRulesOf } from '../methods/pre-authorize';

/** Declares the chains' schemes, and says of each operation which it takes, unless its mapping has said so. */
export function describeSecurity(
  document: OpenApiDocument,
  operations: readonly DocumentedOperation[],
  gate: Gate,
  access: RouteAccess,
): void {
  for (const { openApi } of gate.chains.flatMap(({ schemes }) => schemes))
    if (openApi) document.components.securitySchemes[openApi.name] ??= openApi.scheme;
  for (const { method, path, handlers, operation } of operations) {
    const { isOpen, schemes } = access.describe(
      method,
      `/${path
        .split('/')
        .slice(1 + access.base.length)
        .join('/')}`,
    );
    const names = new Set(schemes.flatMap(({ openApi }) => openApi?.name ?? []));
    const hasRule = handlers.every(({ beanType, methodName }) => methodRulesOf(beanType).has(String(methodName)));
    // An empty requirement says that a caller may stay anonymous.
    if (names.size > 0)
      operation.security ??= [...(isOpen && !hasRule ? [{}] : []), ...[...names].map((name) => ({ [name]: [] }))];
  }
}
