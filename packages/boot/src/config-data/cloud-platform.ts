import type { Environment, PropertyProvider } from '@vernal/context';

const AZURE_VARIABLES = ['WEBSITE_SITE_NAME', 'WEBSITE_INSTANCE_ID', 'WEBSITE_RESOURCE_GROUP', 'WEBSITE_SKU'];

/** The variables that give each platform away. The first that fits wins. */
const SIGNS = {
  none: () => false,
  cloud_foundry: (has) => has('VCAP_APPLICATION') || has('VCAP_SERVICES'),
  heroku: (has) => has('DYNO'),
  sap: (has) => has('HC_LANDSCAPE'),
  nomad: (has) => has('NOMAD_ALLOC_ID'),
  // Kubernetes sets such a pair for its own API, and for each service.
  kubernetes: (has, variables) =>
    variables.getPropertyNames().some((name) => name.endsWith('_SERVICE_HOST') && has(name.replace(/HOST$/, 'PORT'))),
  azure_app_service: (has) => AZURE_VARIABLES.every(has),
  aws_ecs: (_has, variables) => variables.getProperty('AWS_EXECUTION_ENV')?.startsWith('AWS_ECS'),
} satisfies Record<string, (has: (name: string) => boolean, variables: PropertyProvider) => unknown>;

export type CloudPlatform = keyof typeof SIGNS;

export const CLOUD_PLATFORMS = Object.keys(SIGNS) as CloudPlatform[];

/** The platform that `spring.main.cloud-platform` names, or else the one whose variables are set. */
export function detectCloudPlatform(environment: Environment): CloudPlatform | undefined {
  const enforced = environment.getProperty('spring.main.cloud-platform', CLOUD_PLATFORMS);
  if (enforced) return enforced === 'none' ? undefined : enforced;

  const variables = environment.getPropertySources().get('systemEnvironment');
  const has = (name: string): boolean => variables?.getProperty(name) !== undefined;
  return variables && CLOUD_PLATFORMS.find((platform) => SIGNS[platform](has, variables));
}
