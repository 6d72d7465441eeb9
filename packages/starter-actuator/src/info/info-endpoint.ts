import path from 'node:path';
import { Binder, FileResource, type ApplicationContext } from '@vernal/boot';
import { Endpoint, ReadOperation } from '../endpoint/endpoint';
import { withoutSecrets } from '../endpoint/visibility';
import { PropertyValues } from '../insight/property-values';
import { InfoBuilder, type InfoContributor } from './info-contributor';

/** `management.info`: the built-in contributors. */
export class InfoProperties {
  env = { enabled: true };
  build = { enabled: false };
  os = { enabled: false };
  process = { enabled: false };
}

@Endpoint('info')
export class InfoEndpoint {
  constructor(
    private readonly context: ApplicationContext,
    private readonly properties: InfoProperties,
    private readonly contributors: readonly InfoContributor[],
  ) {}

  @ReadOperation()
  async info(): Promise<object> {
    const builder = new InfoBuilder();
    const { env, build, os, process } = this.properties;
    if (env.enabled) builder.withDetails(configuredInfo(this.context));
    if (build.enabled) builder.withDetail('build', buildInfo(this.context.getResourceLoader().applicationRoot));
    if (os.enabled) builder.withDetail('os', osInfo());
    if (process.enabled) builder.withDetail('process', processInfo());
    for (const contributor of this.contributors) await contributor.contribute(builder);
    return withoutSecrets(builder.build());
  }
}

/** A key's name does not show that a placeholder puts a secret into it, or that it comes from a config tree. */
function configuredInfo(context: ApplicationContext): Record<string, unknown> {
  return Binder.get(new PropertyValues(context, true).maskedBelow('info')).bind('info', { mapOf: Object });
}

function buildInfo(root: string): object | undefined {
  const manifest = new FileResource(path.join(root, 'package.json'));
  if (!manifest.exists()) return undefined;
  const { name, version } = JSON.parse(manifest.readText()) as Record<string, unknown>;
  return { name, version };
}

function osInfo(): object {
  const os = require('node:os') as typeof import('node:os');
  return { name: os.type(), version: os.release(), arch: os.arch() };
}

function processInfo(): object {
  const os = require('node:os') as typeof import('node:os');
  return { pid: process.pid, parentPid: process.ppid, cpus: os.availableParallelism(), node: process.versions.node };
}
