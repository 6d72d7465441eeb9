import type { Environment } from '@vernal/context';

export const CLOUD_PLATFORMS = [
  'none',
  'cloud_foundry',
  'heroku',
  'sap',
  'nomad',
  'kubernetes',
  'azure_app_service',
  'aws_ecs',
] as const;

export type CloudPlatform = (typeof CLOUD_PLATFORMS)[number];

const AZURE_VARIABLES = ['WEBSITE_SITE_NAME', 'WEBSITE_INSTANCE_ID', 'WEBSITE_RESOURCE_GROUP', 'WEBSITE_SKU'];

/** The platform that `spring.main.cloud-platform` names, or else the one whose variables are set. */
export function detectCloudPlatform(environment: Environment): CloudPlatform | undefined {
  const enforced = environment.getProperty('spring.main.cloud-platform', CLOUD_PLATFORMS);
  if (enforced) return enforced === 'none' ? undefined : enforced;

  const variables = environment.getPropertySources().get('systemEnvironment');
  const has = (name: string): boolean => variables?.getProperty(name) !== undefined;
  if (has('VCAP_APPLICATION') || has('VCAP_SERVICES')) return 'cloud_foundry';
  if (has('DYNO')) return 'heroku';
  if (has('HC_LANDSCAPE')) return 'sap';
  if (has('NOMAD_ALLOC_ID')) return 'nomad';
  // Kubernetes sets such a pair for its own API, and for each service.
  const isService = (name: string): boolean => name.endsWith('_SERVICE_HOST') && has(name.replace(/HOST$/, 'PORT'));
  if (variables?.getPropertyNames().some(isService)) return 'kubernetes';
  if (AZURE_VARIABLES.every(has)) return 'azure_app_service';
  return variables?.getProperty('AWS_EXECUTION_ENV')?.startsWith('AWS_ECS') ? 'aws_ecs' : undefined;
}
