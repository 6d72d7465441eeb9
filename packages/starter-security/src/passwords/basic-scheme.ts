import type { Authentication } from '../authentication/authentication';
import {
  credentialsOf,
  type AuthenticationScheme,
  type SecurityRequest,
} from '../authentication/authentication-scheme';
import { AuthenticationError, type Refusal } from '../authentication/errors';
import type { AuthenticationManager } from './authentication-manager';

/** HTTP Basic, as RFC 7617 has it. */
export class BasicScheme implements AuthenticationScheme {
  readonly openApi = { name: 'basic', scheme: { type: 'http', scheme: 'basic' } };

  constructor(
    private readonly manager: AuthenticationManager,
    private readonly realm: string,
  ) {}

  authenticate(request: SecurityRequest): Promise<Authentication> | undefined {
    const encoded = credentialsOf(request, 'basic');
    if (encoded === undefined) return undefined;
    const text = /^[A-Za-z\d+/]+={0,2}$/.test(encoded) ? Buffer.from(encoded, 'base64').toString() : '';
    const colon = text.indexOf(':');
    if (colon < 0 || text.includes('\0')) throw new AuthenticationError('The credentials are malformed.');
    return this.manager.authenticate(text.slice(0, colon), text.slice(colon + 1));
  }

  challenge(error?: Refusal): string | undefined {
    return error?.status === 403 ? undefined : `Basic realm="${this.realm}", charset="UTF-8"`;
  }
}
