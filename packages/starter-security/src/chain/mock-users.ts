import { Authentication, type AuthenticationInit } from '../authentication/authentication';
import type { SecurityRequest } from '../authentication/authentication-scheme';
import { refuseUnknownOptions } from '../authentication/errors';
import { authoritiesOf } from '../tokens/bearer-scheme';
import { Jwt } from '../tokens/jwt';
import type { JwtProperties } from '../tokens/jwt-properties';

const HEADER = 'x-vernal-test-user';

interface MockUser extends AuthenticationInit {
  readonly claims?: Readonly<Record<string, unknown>>;
}

/**
 * Serves `user` in the test kit, which finds this bean by its name. Only code in the process can make a ticket, and
 * each is random and ends with its request, so outside a test the header is never even read.
 */
export class MockUsers {
  readonly #tickets = new Map<string, Authentication>();

  constructor(private readonly properties: JwtProperties) {}

  async during<T>(user: MockUser, send: (header: string, ticket: string) => Promise<T>): Promise<T> {
    const { name, claims, roles, authorities: listed, principal: own, ...others } = user;
    refuseUnknownOptions('The user of a request', others);
    const jwt = claims && new Jwt('token', { alg: 'none' }, { sub: name, ...claims });
    const authorities = listed ?? (jwt && authoritiesOf(jwt, this.properties));
    const principal = own ?? jwt ?? { username: name, roles, authorities };
    const ticket = crypto.randomUUID();
    this.#tickets.set(ticket, new Authentication({ name, principal, roles, authorities }));
    try {
      return await send(HEADER, ticket);
    } finally {
      this.#tickets.delete(ticket);
    }
  }

  find(request: SecurityRequest): Authentication | undefined {
    return this.#tickets.size > 0 ? this.#tickets.get(request.header(HEADER) ?? '') : undefined;
  }
}
