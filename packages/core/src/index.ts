export type { Annotation, AnnotationType, DecoratorTarget, MemberAnnotation } from './decorators/annotation';
export { findAnnotatedMethods, findAnnotation, getAnnotations } from './decorators/annotation-store';
export { createDecorator } from './decorators/create-decorator';
export type { CalledDecorator, Decorator, DecoratorSpec, Mark } from './decorators/create-decorator';
export type { DecoratorNeeds } from './decorators/needs';

export type { Place } from './errors/place';
export { MultipleProblemsError, VernalError, type Detail, type Problem } from './errors/vernal-error';

export { Logger, LoggerFactory, type LogLevel } from './logging/logger';

export type { AbstractClass, Class } from './reflection/class';
export { token, type NamedToken, type Token } from './reflection/token';

export { ConversionError } from './conversion/conversion-error';
export { ConversionService } from './conversion/conversion-service';
export { DataSize, type DataUnit } from './conversion/data-size';
export { Duration, type DurationUnit } from './conversion/duration';
export type { Converted, EnumType, ValueType } from './conversion/value-type';

export { Implements } from './annotations/implements';
export {
  Autowired,
  Inject,
  Lazy,
  Lookup,
  Qualifier,
  Required,
  Resource,
  Value,
} from './annotations/injection-decorators';
export type { AutowiredOptions } from './annotations/injection-decorators';
export { PostConstruct, PreDestroy } from './annotations/life-cycle-decorators';
export { Order, Ordered, PriorityOrdered } from './annotations/order';

export { DisposableBean, FactoryBean } from './contracts/callbacks';
export type {
  BeanFactoryAware,
  BeanNameAware,
  InitializingBean,
  MethodReplacer,
  SmartInitializingSingleton,
} from './contracts/callbacks';
export type {
  BeanPostProcessor,
  BeanPostProcessor as DestructionAwareBeanPostProcessor,
  BeanPostProcessor as InstantiationAwareBeanPostProcessor,
  BeanPostProcessor as MergedBeanDefinitionPostProcessor,
  BeanPostProcessor as SmartInstantiationAwareBeanPostProcessor,
} from './contracts/post-processors';
export type { BeanScope } from './contracts/scope';

export type { BeanDefinition } from './definitions/bean-definition';
export { all, allByName, innerBean, lazy, named, optional, provider, ref, value } from './dependencies/dependency';
export type { Dependency, Injected, InjectedAll, Injection, Ref } from './dependencies/dependency';
export type { ObjectProvider } from './dependencies/object-provider';

export {
  BeanIsNotAFactoryError,
  BeanNotOfRequiredTypeError,
  BeanNotReadyError,
  NoSuchBeanDefinitionError,
  NoUniqueBeanDefinitionError,
} from './errors/bean-errors';
export {
  BeanCreationError,
  BeanCreationNotAllowedError,
  BeanCurrentlyInCreationError,
  BeanInitializationError,
  ScopeNotActiveError,
  UnsatisfiedDependencyError,
} from './errors/creation-errors';
export { BeanDefinitionOverrideError, BeanDefinitionStoreError } from './errors/definition-errors';

export type { BeanDefinitionRegistry, BeanOptions, InjectFits } from './factory/bean-definition-registry';
export { BeanFactory, type BeanFactoryOptions } from './factory/bean-factory';
export type { BeanLookup } from './factory/bean-lookup';
export type { BeanFactorySettings } from './factory/container';

export { getParameters, type MethodParameter } from './reflection/parameters';
