import type { Environment } from '@vernal/boot';
import { Binder } from '@vernal/boot';
import type { EndpointAuthorizer, ManagementServerFilter } from '@vernal/starter-actuator';
import { Refusal } from '../authentication/errors';
import type { SecurityContextHolder } from '../authentication/security-context-holder';
import type { Gate } from '../chain/gate';
import type { Passage } from '../chain/passage';
import { addHeaders } from '../chain/security-headers';
import { splitPath } from '../rules/request-path';

/** The same chains guard the actuator's own port, where paths are read below `management.server.base-path`. */
export function managementGuard(gate: Gate): ManagementServerFilter['filter'] {
  return async ({ request, basePath, ip, endpointId }, next) => {
    const { method, url, headers } = request;
    let passage: Passage | undefined;
    let answer: Response;
    try {
      passage = gate.open(
        url,
        { base: splitPath(basePath) },
        { method, ip, header: (name) => headers.get(name) ?? undefined },
      );
      await passage.admit(endpointId === 'health' && (method === 'GET' || method === 'HEAD'));
      answer = await gate.holder.runAs(passage.authentication, next);
    } catch (thrown) {
      const error = passage?.translate(thrown) ?? thrown;
      if (!(error instanceof Refusal)) throw error;
      const refusal = error.getResponse(new URL(url).pathname);
      answer = (await passage?.reshape(error)) ?? passage?.challenging(refusal, error) ?? refusal;
    }
    const copy = new Response(answer.body, answer);
    addHeaders(
      { headers: passage?.chain.headers ?? gate.headers, isSecure: url.startsWith('https:') },
      copy.status,
      (name) => copy.headers.has(name),
      (name, value) => copy.headers.set(name, value),
    );
    return copy;
  };
}

/** `when-authorized` means any caller who is known, or one with one of the endpoint's `roles`. */
export function endpointAuthorizer(holder: SecurityContextHolder, environment: Environment): EndpointAuthorizer {
  const listed = (id: string): string[] =>
    Binder.get(environment).bind(`management.endpoint.${id}.roles`, { listOf: String });
  const roles = new Map(['health', 'env', 'configprops'].map((id) => [id, listed(id)]));
  // The inspector shows the values that env does.
  roles.set('inspector', roles.get('env')!);
  return {
    isAuthorized(_request, endpointId = '') {
      const [caller, wanted = []] = [holder.getAuthentication(), roles.get(endpointId)];
      return (
        caller !== undefined &&
        (wanted.length === 0 || wanted.some((role) => caller.hasRole(role) || caller.hasAuthority(role)))
      );
    },
  };
}
