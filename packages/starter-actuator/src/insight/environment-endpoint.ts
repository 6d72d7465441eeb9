import type { ApplicationContext } from '@vernal/boot';
import { Endpoint, ReadOperation, type OperationRequest } from '../endpoint/endpoint';
import { jsonResponse } from '../endpoint/responses';
import { isShown, type Show } from '../endpoint/visibility';
import { PropertyValues, type SourcedValue } from './property-values';

@Endpoint('env')
export class EnvironmentEndpoint {
  constructor(
    private readonly context: ApplicationContext,
    private readonly showValues: Show,
  ) {}

  @ReadOperation()
  environment({ isAuthorized }: OperationRequest): object {
    const values = new PropertyValues(this.context, isShown(this.showValues, isAuthorized));
    const propertySources = values.sources.map((source) => ({
      name: source.name,
      properties: Object.fromEntries(source.getPropertyNames().map((key) => [key, describe(values.read(source, key))])),
    }));
    return { ...this.#profiles(), propertySources };
  }

  @ReadOperation('{toMatch}')
  environmentEntry({ selectors, isAuthorized, headers }: OperationRequest): Response {
    const values = new PropertyValues(this.context, isShown(this.showValues, isAuthorized));
    const found = values.valuesOf(selectors.toMatch!);
    const propertySources = values.sources.map((source) => {
      const own = found.find((each) => each.source === source);
      return { name: source.name, property: own && describe(own) };
    });
    const property = found[0] && { source: found[0].source.name, value: found[0].value };
    return jsonResponse({ property, ...this.#profiles(), propertySources }, headers, property ? 200 : 404);
  }

  #profiles(): object {
    const environment = this.context.getEnvironment();
    return { activeProfiles: environment.getActiveProfiles(), defaultProfiles: environment.getDefaultProfiles() };
  }
}

function describe({ value, origin }: SourcedValue): object {
  return { value, origin };
}
