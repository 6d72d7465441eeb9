import {
  VernalError,
  type ApplicationContext,
  type ApplicationContextOptions,
  type Environment,
} from '@vernal/context';

/** What kind of server an application runs. */
export const WebApplicationType = { NONE: 'none', SERVLET: 'servlet', REACTIVE: 'reactive' } as const;
export type WebApplicationType = (typeof WebApplicationType)[keyof typeof WebApplicationType];

/** What a starter lists under `WebApplicationType` in its manifest, to make an application a web application. */
export interface WebApplicationTypeProvider {
  getWebApplicationType(): 'servlet' | 'reactive';
  /** For a stack that needs a subclass of the context. */
  createApplicationContext?(options: ApplicationContextOptions): ApplicationContext;
}

export const TYPE_PROPERTY = 'spring.main.web-application-type';

/** SERVLET wins when both stacks are present, as in Spring. */
export function deduceWebApplicationType(providers: readonly WebApplicationTypeProvider[]): WebApplicationType {
  const present = providers.map((provider) => provider.getWebApplicationType());
  return present.find((type) => type === 'servlet') ?? present[0] ?? 'none';
}

/** `SpringApplication` sets the property to what it has deduced, unless the application sets it. */
export function webApplicationTypeOf(environment: Environment): WebApplicationType {
  return environment.getProperty(TYPE_PROPERTY, WebApplicationType, 'none');
}

export function providerOf(
  environment: Environment,
  providers: readonly WebApplicationTypeProvider[],
): WebApplicationTypeProvider | undefined {
  const type = webApplicationTypeOf(environment);
  const provider = providers.find((candidate) => candidate.getWebApplicationType() === type);
  if (provider || type === 'none') return provider;
  throw new VernalError({
    code: 'WEB_STARTER_MISSING',
    description: `The application type is "${type}", and no installed starter provides it.`,
    details: [['Set in', environment.getOrigin(TYPE_PROPERTY)?.description]],
    action: `Add a web starter of that type to the "dependencies" in package.json, or leave ${TYPE_PROPERTY} unset.`,
  });
}
