import {
  Import,
  type AnnotationMetadata,
  type Environment,
  type ImportBeanDefinitionRegistrar,
  type ResourceLoader,
} from '@vernal/context';
import { createDecorator, type BeanDefinitionRegistry } from '@vernal/core';
import { XmlBeanDefinitionReader, type XmlOptions } from './xml-bean-definition-reader';

type Locations = (string | readonly string[])[];

/** What `findAnnotation` gives for `@ImportResource`. */
export interface ImportResourceAttributes extends XmlOptions {
  readonly locations: readonly string[];
}

/** Registers the beans of XML files, after the `@Bean` methods of the class. Options may follow the locations. */
export const ImportResource = createDecorator({
  name: 'ImportResource',
  on: ['class'],
  attributes: (first: Locations[0], ...rest: Locations | [...Locations, XmlOptions]): ImportResourceAttributes => {
    const given = [first, ...rest].flat();
    const options = given.find((argument) => typeof argument === 'object');
    return { ...options, locations: given.filter((argument) => typeof argument === 'string') };
  },
  composes: (attributes) => [Import(() => new XmlRegistrar(attributes))],
});

class XmlRegistrar implements ImportBeanDefinitionRegistrar {
  private environment: Environment | undefined;
  private resourceLoader: ResourceLoader | undefined;

  constructor(private readonly attributes: ImportResourceAttributes) {}

  setEnvironment(environment: Environment): void {
    this.environment = environment;
  }

  setResourceLoader(resourceLoader: ResourceLoader): void {
    this.resourceLoader = resourceLoader;
  }

  registerBeanDefinitions({ place }: AnnotationMetadata, registry: BeanDefinitionRegistry): Promise<number> {
    const { environment, resourceLoader } = this;
    const { locations, ...options } = this.attributes;
    const reader = new XmlBeanDefinitionReader(registry, {
      ...options,
      environment,
      resourceLoader,
      importedAt: place,
    });
    return reader.loadBeanDefinitions(...locations);
  }
}
