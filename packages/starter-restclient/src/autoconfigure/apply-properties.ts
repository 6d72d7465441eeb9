import { VernalError, type Environment } from '@vernal/boot';
import type { RestClientBuilder } from '../client/rest-client';
import { invalidSetting } from '../errors/errors';
import type { ServiceClientProperties } from './properties';

export const CLIENTS = 'spring.http.clients';
export const SERVICES = 'spring.http.serviceclient';

/** Gives a builder what the properties under a prefix say. A refusal names the property and its line. */
export function applyProperties(
  builder: RestClientBuilder,
  prefix: string,
  properties: Partial<ServiceClientProperties>,
  environment: Environment,
): void {
  function apply<T>(key: string, value: T | undefined, set: (value: T) => unknown): void {
    try {
      if (value !== undefined) set(value);
    } catch (error) {
      if (!(error instanceof VernalError)) throw error;
      throw badProperty(`${prefix}.${key}`, error.description, error.action!, environment);
    }
  }
  apply('connect-timeout', properties.connectTimeout, (time) => builder.connectTimeout(time));
  apply('read-timeout', properties.readTimeout, (time) => builder.readTimeout(time));
  apply('redirects', properties.redirects, (redirects) => builder.redirects(redirects));
  apply('max-response-size', properties.maxResponseSize, (size) => builder.maxResponseSize(size));
  apply('base-url', properties.baseUrl, (url) => builder.baseUrl(url));

  const headers = new Map<string, string[]>();
  for (const [key, value] of Object.entries(properties.defaultHeader ?? {})) {
    // A list's items arrive with their indexes, and a variable's underscores as dots.
    const name = key.replace(/\.\d+$|\[\d+\]$/, '').replaceAll('.', '-');
    headers.set(name, [...(headers.get(name) ?? []), value]);
    apply(`default-header.${key}`, value, () => {
      if (properties.baseUrl === undefined)
        throw invalidSetting('Without a base-url it would be sent to any host.', `Set ${prefix}.base-url.`);
      builder.defaultHeader(name, ...headers.get(name)!);
    });
  }
}

export function badProperty(key: string, reason: string, action: string, environment: Environment): VernalError {
  return invalidSetting(`${key} cannot be used. ${reason}`, action, environment.getOrigin(key)?.place);
}
