import { Binder, LoggerFactory, VernalError, WebApplicationType, WebServer } from '@vernal/boot';
import type { ApplicationContext, BeanDefinitionRegistryPostProcessor, Environment, Logger } from '@vernal/boot';
import { endpointIds, exposedEndpoints, type ExposedEndpoint } from '../endpoint/endpoint-beans';
import { Exposure, isSameId, normalPath } from '../endpoint/exposure';
import { managementServer, ManagementServerProperties } from './management-server';
import { EndpointMount, linksTo, operationsOf } from './mounts';

const BUILT_IN = 'health info prometheus metrics beans conditions env configprops mappings loggers startup inspector';
const PROBE_PATHS = { liveness: '/livez', readiness: '/readyz' };

/** Puts the exposed endpoints on a server: the application's, as `HttpEndpoint` beans, or one of their own. */
export class EndpointPublisher implements BeanDefinitionRegistryPostProcessor {
  readonly #environment: Environment;
  #endpoints: readonly ExposedEndpoint[] = [];

  constructor(private readonly context: ApplicationContext) {
    this.#environment = context.getEnvironment();
  }

  postProcessBeanDefinitionRegistry(): void {
    const exposure = new Exposure(this.#environment);
    const server = Binder.get(this.#environment).bind('management.server', ManagementServerProperties);
    this.#endpoints = exposedEndpoints(this.context.getBeanFactory(), exposure);
    this.#warnOfUnknownIds(exposure);
    if (server.port !== undefined && server.port < 0) return;

    if (this.#hasOwnPort(server)) {
      const mounts = this.#mounts(exposure, () => normalPath(server.basePath));
      this.context.registerBean(WebServer, {
        name: 'managementWebServer',
        factory: () => managementServer(this.context, server, mounts),
        // Whoever injects a WebServer means the application's.
        autowireCandidate: false,
        role: 'infrastructure',
      });
    } else if (this.#webType() !== 'none') {
      this.#refuseOwnSettings(server);
      for (const [id, mount] of this.#mounts(exposure, () => this.#contextPath())) this.#register(id, mount);
    }
    this.#publishProbes();
  }

  #mounts(exposure: Exposure, contextPath: () => string): Map<string, EndpointMount> {
    const basePath = exposure.basePath();
    const mounts = new Map<string, EndpointMount>();
    for (const endpoint of this.#endpoints) {
      mounts.set(endpoint.id, new EndpointMount(endpoint.path, contextPath, operationsOf(this.context, endpoint)));
    }
    // Without a base path the list would take the application's front page.
    if (basePath && exposure.isDiscoverable()) {
      mounts.set('actuatorLinks', new EndpointMount(basePath, contextPath, linksTo(this.#endpoints, basePath)));
    }
    return mounts;
  }

  /** A probe on the management port may succeed while the application's port takes no more connections. */
  #publishProbes(): void {
    const health = this.#endpoints.find(({ id }) => id === 'health');
    const isWanted = this.#environment.getProperty('management.endpoint.health.probes.add-additional-paths', Boolean);
    if (!health || !isWanted) return;
    for (const [group, path] of Object.entries(PROBE_PATHS)) {
      const answer = operationsOf(this.context, health, group);
      this.#register(`${group}Probe`, new EndpointMount(path, () => this.#contextPath(), answer));
    }
  }

  #register(id: string, mount: EndpointMount): void {
    const name = `${id}EndpointMount`;
    this.context.registerBean(EndpointMount, { name, factory: () => mount, role: 'infrastructure' });
  }

  #hasOwnPort({ port }: ManagementServerProperties): boolean {
    if (port === undefined) return false;
    return (
      port === 0 || this.#webType() === 'none' || port !== this.#environment.getProperty('server.port', Number, 8080)
    );
  }

  /** Ignoring them would publish the endpoints more widely than was asked. */
  #refuseOwnSettings({ address, ssl }: ManagementServerProperties): void {
    if (address === undefined && !ssl?.enabled) return;
    throw new VernalError({
      code: 'MANAGEMENT_PORT_SHARED',
      description: `management.server.${address === undefined ? 'ssl' : 'address'} is set, but the endpoints share the application's server.`,
      action: 'Give them a port of their own with management.server.port, or remove the setting.',
    });
  }

  #warnOfUnknownIds(exposure: Exposure): void {
    const known = new Set([...BUILT_IN.split(' '), ...endpointIds(this.context.getBeanFactory()).map(({ id }) => id)]);
    const unknown = [...exposure.ids('include'), ...exposure.ids('exclude')].filter(
      (id) => id !== '*' && ![...known].some((k) => isSameId(k, id)),
    );
    if (unknown.length === 0) return;
    this.#logger().warn(
      `management.endpoints.web.exposure names endpoints that do not exist: ${unknown.join(', ')}. There are: ${[...known].join(', ')}.`,
    );
  }

  #webType(): WebApplicationType {
    return this.#environment.getProperty('spring.main.web-application-type', WebApplicationType, 'none');
  }

  #contextPath(): string {
    const reactive =
      this.#webType() === 'reactive' ? this.#environment.getProperty('spring.webflux.base-path', '') : '';
    return normalPath(reactive) || normalPath(this.#environment.getProperty('server.servlet.context-path', ''));
  }

  #logger(): Logger {
    return this.context.getBean(LoggerFactory).getLogger('vernal.actuator');
  }
}
