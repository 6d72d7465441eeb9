import { VernalError, type ApplicationContext } from '@vernal/boot';

/** A refusal whose message the client may read. Fastify knows it by `statusCode` and `expose`, and Hono by its shape. */
export class Refusal extends Error {
  readonly expose = true;

  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
    this.name = new.target.name;
  }

  get statusCode(): number {
    return this.status;
  }

  /** A handler for every error would make a 500 of a closed door, or even a 200. */
  get skipsCatchAll(): boolean {
    return true;
  }

  /** Problem details. */
  getResponse(instance?: string): Response {
    const { STATUS_CODES } = require('node:http') as typeof import('node:http');
    const { status, message: detail } = this;
    const body = JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail, instance });
    return new Response(body, { status, headers: { ...this.headers, 'content-type': 'application/problem+json' } });
  }
}

/** The caller is not known: 401. The client reads the message. */
export class AuthenticationError extends Refusal {
  constructor(message = 'Authentication is required.') {
    super(401, message);
  }
}

/** The caller may not do this: 403, or 401 for one who has sent no credentials. The client reads the message. */
export class AccessDeniedError extends Refusal {
  constructor(message = 'Access is denied.') {
    super(403, message);
  }
}

export function denialOf(caller: object | undefined): Refusal {
  return caller ? new AccessDeniedError() : new AuthenticationError();
}

export function misconfigured(description: string, action: string): VernalError {
  return new VernalError({ code: 'SECURITY_INVALID', description, action });
}

/** Gives a report that begins with the name of a property the place where that is set. */
export function withOrigin<T>(context: ApplicationContext, make: () => T): T {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof VernalError)) throw error;
    const { code, description, action } = error;
    const origin = context.getEnvironment().getOrigin(description.split(' ', 1)[0]!);
    if (!origin) throw error;
    const details = [['Set in', origin.place ? undefined : origin.description]] as const;
    throw new VernalError({ code, description, action, details, place: origin.place });
  }
}

/** A misspelt option would otherwise leave a door as it was. */
export function refuseUnknownOptions(owner: string, others: object): void {
  const [name] = Object.keys(others);
  if (name !== undefined) throw misconfigured(`${owner} has no option "${name}".`, 'Correct or remove it.');
}
