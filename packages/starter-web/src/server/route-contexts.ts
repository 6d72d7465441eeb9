import fs from 'node:fs';
import os from 'node:os';
import type { DataSize, Environment, Logger } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import { visibleJson, visiblePart } from '../dto/visible-json';
import { takesRawBody } from '../arguments/body';
import { takesUploads } from '../arguments/parts';
import { compileRoute, type Handling } from '../handling/route-handler';
import type { Route } from '../routes/route';
import { nameOf } from '../routes/handler-method';
import { SocketEndpoints } from '../sockets/socket-endpoints';
import { MultipartReader, type UploadLimits } from '../uploads/multipart-reader';
import { badSetting } from './bad-setting';
import { keepBodiesRaw } from './body-parsers';
import { childOf, mountRoutes, type Mount } from './controller-mounts';
import type { RouteFinder } from './route-finder';
import type { MultipartProperties, WebSocketProperties } from './web-properties';

export interface RoutePlan {
  readonly routes: readonly Route[];
  readonly finder: RouteFinder;
  readonly handling: Handling;
  readonly contextPath: string;
  readonly multipart: MultipartProperties;
  readonly sockets: WebSocketProperties;
  /** Whether a customizer has set a reply serializer. */
  readonly hasSerializer: boolean;
  readonly logger: Logger;
}

export interface RouteContexts {
  /** Its routes get their bodies as they were sent. */
  readonly raw: FastifyInstance;
  readonly sockets: FastifyInstance | undefined;
}

/** Mounts each route in a context of Fastify that has what the route needs, so that no other route pays for that. */
export async function mountControllers(app: FastifyInstance, plan: RoutePlan): Promise<RouteContexts> {
  const { routes, finder, handling, logger } = plan;
  const environment = handling.context.getEnvironment();
  const { child: all } = await childOf(app);
  const { child: raw } = await childOf(all, keepBodiesRaw);
  const uploading = routes.find(takesUploads);
  const reader =
    uploading &&
    new MultipartReader(uploadLimits(plan.multipart, uploading, app, environment), handling.pending, logger);
  const { child: uploads } = reader ? await childOf(all, (child) => MultipartReader.install(child)) : {};
  const endpoints = new SocketEndpoints({ ...socketLimits(plan.sockets, environment), logger }, handling);
  const { child: sockets } = routes.some(({ socket }) => socket)
    ? await childOf(all, (child) => endpoints.install(child, (request) => finder.find(request)?.socket !== undefined))
    : {};

  const mounts = routes.map((route): Mount => {
    if (route.socket) return { route, target: sockets!, compiled: endpoints.compile(route) };
    const compiled = compileRoute(route, handling);
    if (takesUploads(route)) return { route, target: uploads!, compiled: reader!.around(compiled) };
    return { route, target: route.args.some(takesRawBody) ? raw : all, compiled };
  });
  // Ours would take the place of a customizer's serializer, and of the response schemas that a plugin has added.
  let isSerialized = plan.hasSerializer;
  all.addHook('onRoute', ({ schema }) => void (isSerialized ||= schema?.response !== undefined));
  await all.after();
  mountRoutes(mounts, finder, plan.contextPath);
  if (!isSerialized) for (const context of [all, raw, uploads]) context?.setReplySerializer(visibleJson);
  else all.addHook('preSerialization', (_request, _reply, payload, done) => done(null, visiblePart(payload)));
  return { raw, sockets };
}

function uploadLimits(
  properties: MultipartProperties,
  { handler }: Route,
  app: FastifyInstance,
  environment: Environment,
): UploadLimits {
  if (!properties.enabled) {
    throw badSetting(
      environment,
      'spring.servlet.multipart.enabled',
      `is false, and ${nameOf(handler)} takes an upload.`,
      'Leave it unset.',
    );
  }
  const folder = properties.location || os.tmpdir();
  if (properties.location && !fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw badSetting(
      environment,
      'spring.servlet.multipart.location',
      `names no folder: ${folder}`,
      'Make the folder, or leave it unset.',
    );
  }
  const bytesOf = (size: DataSize): number => (size.isNegative() ? Infinity : size.toBytes());
  return {
    folder,
    threshold: bytesOf(properties.fileSizeThreshold),
    fileSize: bytesOf(properties.maxFileSize),
    requestSize: bytesOf(properties.maxRequestSize),
    fieldSize: app.initialConfig.bodyLimit!,
  };
}

function socketLimits({ maxMessageSize, sendBufferSize, pingInterval }: WebSocketProperties, environment: Environment) {
  if (maxMessageSize.toBytes() <= 0)
    throw badSetting(environment, 'spring.websocket.max-message-size', 'is not positive.', 'Write it like 1MB.');
  return {
    maxMessageSize: Math.min(maxMessageSize.toBytes(), 2 ** 31 - 1),
    sendBufferSize: sendBufferSize.isNegative() ? Infinity : sendBufferSize.toBytes(),
    pingIntervalMs: Math.min(pingInterval.toMillis(), 2 ** 31 - 1),
  };
}
