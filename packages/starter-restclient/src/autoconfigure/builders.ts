import type { Environment } from '@vernal/boot';
import { RestClientBuilder, type RestClientCustomizer } from '../client/rest-client';
import { DEFAULTS, type Settings } from '../client/settings';
import { invalidSetting } from '../errors/errors';
import { applyProperties, CLIENTS, SERVICES } from './apply-properties';
import type { RestClientProperties } from './properties';

/** A builder with the defaults, then the properties of the name, and then what the customizers want. */
export function newBuilder(
  parts: Pick<Settings, 'name' | 'connections' | 'tracer' | 'observer'>,
  properties: RestClientProperties,
  environment: Environment,
  customizers: readonly RestClientCustomizer[],
): RestClientBuilder {
  const { name } = parts;
  const builder = new RestClientBuilder({ ...DEFAULTS, ...parts });
  applyProperties(builder, CLIENTS, properties.clients, environment);
  if (name !== undefined) applyProperties(builder, `${SERVICES}.${name}`, properties.serviceclient[name]!, environment);
  for (const customizer of customizers) {
    const result = customizer.customize(builder, name) as Partial<PromiseLike<unknown>> | undefined;
    if (typeof result?.then !== 'function') continue;
    const description = `${customizer.constructor.name}.customize() is asynchronous, and no builder waits for it.`;
    throw invalidSetting(description, 'Do the waiting in @PostConstruct, or in an interceptor.');
  }
  return builder;
}
