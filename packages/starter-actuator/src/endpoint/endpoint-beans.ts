import { findAnnotatedMethods, VernalError } from '@vernal/boot';
import type { AbstractClass, BeanFactory, Condition } from '@vernal/boot';
import { DeleteOperation, Endpoint, ReadOperation, WriteOperation } from './endpoint';
import { Exposure, isSameId } from './exposure';

export interface Operation {
  readonly method: 'GET' | 'POST' | 'DELETE';
  /** The segments below the endpoint's path: words, `{name}`, and last of all perhaps `{*rest}`. */
  readonly segments: readonly string[];
  readonly member: string | symbol;
}

/** An endpoint that is served. */
export interface ExposedEndpoint {
  readonly id: string;
  readonly beanName: string;
  readonly path: string;
  readonly operations: readonly Operation[];
}

const OPERATIONS = [
  ['GET', ReadOperation],
  ['POST', WriteOperation],
  ['DELETE', DeleteOperation],
] as const;

export function endpointIds(factory: BeanFactory): { id: string; beanName: string }[] {
  return factory
    .getBeanNamesForAnnotation(Endpoint)
    .map((beanName) => ({ beanName, id: factory.findAnnotationOnBean(beanName, Endpoint)! }));
}

/** The condition of a built-in endpoint: it is exposed, and the application has none of its own with that id. */
export function isAvailable(id: string): Condition {
  return {
    name: 'OnAvailableEndpoint',
    dependsOnBeans: true,
    matches({ environment, beanFactory }) {
      const outcome = new Exposure(environment).outcomeFor(id);
      const own = outcome.match && endpointIds(beanFactory).find((other) => isSameId(other.id, id));
      return own ? { match: false, message: `the bean "${own.beanName}" is the endpoint "${id}"` } : outcome;
    },
  };
}

/** Creates no bean. */
export function exposedEndpoints(factory: BeanFactory, exposure: Exposure): ExposedEndpoint[] {
  const endpoints: ExposedEndpoint[] = [];
  for (const { id, beanName } of endpointIds(factory)) {
    const invalid = (description: string, action: string): VernalError => {
      const { place } = factory.getMergedBeanDefinition(beanName);
      return new VernalError({ code: 'ENDPOINT_INVALID', description, place, action });
    };
    if (typeof id !== 'string' || !/^[a-z][a-z\d-]*$/i.test(id)) {
      throw invalid(`${JSON.stringify(id)} is not an endpoint id.`, 'Use letters, digits and dashes.');
    }
    const operations = operationsOf(factory.getType(beanName) as AbstractClass);
    if (operations.length === 0) {
      throw invalid(`The endpoint "${id}" has no operation.`, 'Put @ReadOperation() on one of its methods.');
    }
    if (!exposure.outcomeFor(id).match) continue;

    const path = exposure.pathOf(id);
    const rival = endpoints.find((other) => other.path === path || isSameId(other.id, id));
    if (rival) {
      throw invalid(
        `The beans "${rival.beanName}" and "${beanName}" are both endpoints at ${path}.`,
        'Give one of them another id, or another path with management.endpoints.web.path-mapping.',
      );
    }
    const mayWrite = exposure.accessTo(id) === 'unrestricted';
    endpoints.push({ id, beanName, path, operations: operations.filter(({ method }) => mayWrite || method === 'GET') });
  }
  return endpoints;
}

/** Those with fewer selectors come first, so that a word outranks a `{name}`. */
function operationsOf(type: AbstractClass): Operation[] {
  const looseness = ({ segments }: Operation): number => segments.join('').replace(/[^{*]/g, '').length;
  return OPERATIONS.flatMap(([method, decorator]) =>
    findAnnotatedMethods(type, decorator).map(({ attributes, member }) => ({
      method,
      member,
      segments: attributes.split('/').filter(Boolean),
    })),
  ).sort((a, b) => looseness(a) - looseness(b));
}
