import type { Server } from 'node:http';
import { messageOf, VernalError, type Environment, type ResourceLoader } from '@vernal/context';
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

export function listen(server: Server, { port, address }: WebServerSettings): Promise<void> {
  return new Promise((resolve, reject) => {
    server.listen({ port, host: address || undefined });
    server.once('error', reject).once('listening', () => {
      server.off('error', reject);
      resolve();
    });
  });
}

export function cannotListen(
  cause: unknown,
  { port, address = '' }: WebServerSettings,
  prefix: string,
  environment: Environment,
): VernalError {
  const about = (key: string) => ({
    details: [['Set in', environment.getOrigin(`${prefix}.${key}`)?.description]] as const,
    cause,
  });
  switch ((cause as NodeJS.ErrnoException).code) {
    case 'EADDRINUSE':
      return new VernalError({
        code: 'PORT_IN_USE',
        description: `Port ${port} is already in use.`,
        action: `Stop the process that listens on it, or choose another with ${prefix}.port (0 takes a free one).`,
        ...about('port'),
      });
    case 'EACCES':
    case 'ERR_SOCKET_BAD_PORT':
      return new VernalError({
        code: 'PORT_FORBIDDEN',
        description: `This process may not listen on port ${port}.`,
        action: `Set ${prefix}.port to a whole number from 1024 to 65535.`,
        ...about('port'),
      });
    default:
      return new VernalError({
        code: 'SERVER_CANNOT_LISTEN',
        description: `The server cannot listen on ${address}:${port}: ${messageOf(cause)}`,
        action: `Set ${prefix}.address to an address of this machine, or leave it unset.`,
        ...about('address'),
      });
  }
}
