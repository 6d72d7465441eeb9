import { VernalError, type ApplicationContext } from '@vernal/boot';

/** A caller for `@vernal/starter-security`, who needs no password or token. The rules apply as to any other. */
export interface TestUser {
  readonly name: string;
  readonly roles?: readonly string[];
  readonly authorities?: readonly string[];
  /** Makes the principal a `Jwt` with these claims, and the name as its subject. */
  readonly claims?: Readonly<Record<string, unknown>>;
  /** By default `{ username, roles, authorities }`. */
  readonly principal?: unknown;
}

interface MockUsers {
  during<T>(user: TestUser, send: (header: string, ticket: string) => Promise<T>): Promise<T>;
}

const MOCK_USERS = 'securityMockUsers';

export function sendAs(
  context: ApplicationContext,
  user: TestUser | string,
  request: Request,
  send: (request: Request) => Promise<Response>,
): Promise<Response> {
  if (!context.containsBean(MOCK_USERS)) {
    throw new VernalError({
      code: 'TEST_OPTION_INVALID',
      description: 'A request was given a user, and the application has no security.',
      action: 'List @vernal/starter-security under "dependencies" in package.json, or leave `user` out.',
    });
  }
  return context
    .getBean<MockUsers>(MOCK_USERS)
    .during(typeof user === 'string' ? { name: user } : user, (header, ticket) => {
      request.headers.set(header, ticket);
      return send(request);
    });
}
