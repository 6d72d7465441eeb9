import { once } from 'node:events';
import type { Server } from 'node:http';
import { messageOf, VernalError, type Environment, type Problem, type ResourceLoader } from '@vernal/context';
import type { ServerProperties } from './server-properties';
import { tlsInvalid, tlsOptions, usesTls } from './tls-options';

/** What a server needs to know. A second server may take the timeouts of the first. */
export type WebServerSettings = Pick<
  ServerProperties,
  'port' | 'address' | 'ssl' | 'shutdown' | 'requestTimeout' | 'keepAliveTimeout' | 'maxHttpRequestHeaderSize'
>;

export function createNodeServer(settings: WebServerSettings, prefix: string, resources: ResourceLoader): Server {
  const requestTimeout = Math.max(0, Math.ceil(settings.requestTimeout.toMillis()));
  const options = {
    requestTimeout,
    // Node looks for late requests only this often, by default every 30 seconds.
    connectionsCheckingInterval: Math.min(30_000, Math.ceil(requestTimeout / 4) || 30_000),
    keepAliveTimeout: Math.max(0, Math.ceil(settings.keepAliveTimeout.toMillis())),
    maxHeaderSize: Math.max(0, settings.maxHttpRequestHeaderSize.toBytes()),
  };
  if (!usesTls(settings.ssl)) return (require('node:http') as typeof import('node:http')).createServer(options);
  const tls = tlsOptions(settings.ssl, prefix, resources);
  try {
    return (require('node:https') as typeof import('node:https')).createServer({ ...options, ...tls });
  } catch (cause) {
    throw tlsInvalid(prefix, cause);
  }
}

export async function listen(server: Server, { port, address }: WebServerSettings): Promise<void> {
  await once(server.listen({ port, host: address || undefined }), 'listening');
}

export function cannotListen(
  cause: unknown,
  { port, address = '' }: WebServerSettings,
  prefix: string,
  environment: Environment,
): VernalError {
  const about = (key: string, problem: Problem): VernalError => {
    const origin = environment.getOrigin(`${prefix}.${key}`);
    return new VernalError({ ...problem, details: [['Set in', origin?.description]], cause });
  };
  switch ((cause as NodeJS.ErrnoException).code) {
    case 'EADDRINUSE':
      return about('port', {
        code: 'PORT_IN_USE',
        description: `Port ${port} is already in use.`,
        action: `Stop the process that listens on it, or choose another with ${prefix}.port (0 takes a free one).`,
      });
    case 'EACCES':
    case 'ERR_SOCKET_BAD_PORT':
      return about('port', {
        code: 'PORT_FORBIDDEN',
        description: `This process may not listen on port ${port}.`,
        action: `Set ${prefix}.port to a whole number from 1024 to 65535.`,
      });
    default:
      return about('address', {
        code: 'SERVER_CANNOT_LISTEN',
        description: `The server cannot listen on ${address}:${port}: ${messageOf(cause)}`,
        action: `Set ${prefix}.address to an address of this machine, or leave it unset.`,
      });
  }
}
