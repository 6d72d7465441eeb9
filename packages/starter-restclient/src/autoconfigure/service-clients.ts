import { all, Binder, Environment, optional, ref, Tracer, VernalError } from '@vernal/boot';
import type { ApplicationContext, BeanDefinitionRegistry } from '@vernal/boot';
import { Connections } from '../client/connections';
import { RestClient, RestClientBuilder, RestClientCustomizer } from '../client/rest-client';
import { CallObserver } from '../client/settings';
import { invalidSetting } from '../errors/errors';
import { healthIndicatorOf, loadActuator } from './actuator';
import { applyProperties, badProperty, CLIENTS, SERVICES } from './apply-properties';
import { newBuilder } from './builders';
import { RestClientProperties } from './properties';
import { unknownKeys } from './unknown-keys';

/** Defines a bean for each name in the properties, early enough for the wiring check and for conditions. */
export const serviceClients = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    const context = registry as ApplicationContext;
    const environment = context.getEnvironment();
    const properties = Binder.get(environment).bind('spring.http', RestClientProperties);
    const problems = unknownKeys(environment, Object.keys(properties.serviceclient));
    const attempt = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        if (!(error instanceof VernalError)) throw error;
        problems.push(error);
      }
    };
    context.addStartupCheck(() => problems);

    attempt(() => applyProperties(RestClient.builder(), CLIENTS, properties.clients, environment));
    if (context.getBeanNamesForType(RestClientBuilder).length === 0) {
      context.registerBean('restClientBuilder', RestClientBuilder, {
        ...making(undefined, (made) => made),
        scope: 'prototype',
      });
    }
    for (const [name, own] of Object.entries(properties.serviceclient)) {
      attempt(() => registerClient(context, name));
      attempt(() => applyProperties(RestClient.builder(), `${SERVICES}.${name}`, own, environment));
      if (own.healthPath) attempt(() => registerHealth(context, name, own.healthPath!));
    }
  },
};

const NEEDS = [
  RestClientProperties,
  Environment,
  Connections,
  all(RestClientCustomizer),
  optional(Tracer),
  optional(CallObserver),
] as const;

type Needs = [RestClientProperties, Environment, Connections, RestClientCustomizer[], Tracer?, CallObserver?];

function making<T>(
  name: string | undefined,
  finish: (builder: RestClientBuilder) => T,
): { inject: typeof NEEDS; factory: (...needs: Needs) => T } {
  return {
    inject: NEEDS,
    factory: (...[properties, environment, connections, customizers, tracer, observer]) =>
      finish(newBuilder({ name, connections, tracer, observer }, properties, environment, customizers)),
  };
}

/** A short name is often another bean's, such as that of the service which uses the client. The qualifier holds anyway. */
function registerClient(context: ApplicationContext, name: string): void {
  const fullName = `${name}RestClient`;
  const isTaken = context.containsLocalBean(name);
  const rival = [fullName, name].find(
    (each) => context.containsLocalBean(each) && (each === fullName || context.isTypeMatch(each, RestClient)),
  );
  if (rival !== undefined) {
    throw invalidSetting(
      `${SERVICES}.${name} would have no effect, because the application has a bean named ${rival}.`,
      'Rename one of the two. A RestClientCustomizer can add to a client that properties define.',
      context.containsBeanDefinition(rival) ? context.getBeanDefinition(rival).place : undefined,
    );
  }
  const place = context.getEnvironment().getOrigin(`${SERVICES}.${name}.base-url`)?.place;
  const definition = { ...making(name, (builder) => builder.build()), qualifiers: [name], place };
  context.registerBean(isTaken ? fullName : name, RestClient, definition);
  if (!isTaken) context.registerAlias(name, fullName);
}

function registerHealth(context: ApplicationContext, name: string, path: string): void {
  const environment = context.getEnvironment();
  const key = `${SERVICES}.${name}.health-path`;
  const actuator = context.containsBean('restClientActuatorSupport') ? loadActuator() : undefined;
  if (!actuator)
    throw badProperty(key, 'There is no actuator to ask it.', 'Add @vernal/starter-actuator.', environment);
  if (context.containsLocalBean(`${name}HealthIndicator`))
    throw badProperty(key, `The application has a ${name}HealthIndicator.`, 'Keep one of the two.', environment);
  context.registerBeanDefinition(`${name}HealthIndicator`, {
    type: actuator.HealthIndicator,
    inject: [ref(`${name}RestClient`)],
    factory: (client: RestClient) => healthIndicatorOf(actuator, client, path),
    role: 'infrastructure',
  });
}
