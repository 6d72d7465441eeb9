export type { Annotation, AnnotationType, DecoratorTarget, MemberAnnotation } from './metadata/annotation';
export { findAnnotatedMethods, findAnnotation, getAnnotations } from './metadata/annotation-store';
export { createDecorator } from './metadata/create-decorator';
export type { CalledDecorator, Decorator, DecoratorSpec, Mark } from './metadata/create-decorator';
export type { DecoratorNeeds } from './metadata/decorated-file';

export { originAt, type Origin, type Place } from './errors/place';
export { nearMatches } from './errors/near-matches';
export { messageOf, MultipleProblemsError, VernalError, type Detail, type Problem } from './errors/vernal-error';

export { Logger, LoggerFactory, type LogLevel } from './logging/logger';

export type { AbstractClass, Class } from './metadata/class';
export { token, type NamedToken, type Token } from './metadata/token';

export { ConversionError } from './conversion/conversion-error';
export { ConversionService } from './conversion/conversion-service';
export { DataSize, type DataUnit } from './conversion/data-size';
export { Duration, type DurationUnit } from './conversion/duration';
export type { Converted, EnumType, ValueType } from './metadata/value-type';

export { Implements } from './metadata/implements';
export { Autowired, Inject, Lazy, Lookup, Qualifier, Required, Resource, Value } from './metadata/injection-decorators';
export type { AutowiredOptions } from './metadata/injection-decorators';
export { PostConstruct, PreDestroy } from './metadata/life-cycle-decorators';
export { Order, Ordered, orderOf, PriorityOrdered, sortByOrder } from './metadata/order';

export { FactoryBean } from './definitions/factory-bean';
export { DisposableBean } from './disposal/bean-disposer';
export type {
  BeanNameAware,
  InitializingBean,
  MethodReplacer,
  SmartInitializingSingleton,
} from './instances/callbacks';
export type {
  BeanPostProcessor,
  BeanPostProcessor as DestructionAwareBeanPostProcessor,
  BeanPostProcessor as InstantiationAwareBeanPostProcessor,
  BeanPostProcessor as MergedBeanDefinitionPostProcessor,
  BeanPostProcessor as SmartInstantiationAwareBeanPostProcessor,
} from './instances/post-processors';
export type { BeanScope } from './definitions/scopes';

export { innerBean, type BeanDefinition } from './definitions/bean-definition';
export { all, allByName, lazy, named, optional, provider, ref, value } from './metadata/dependency';
export type { Dependency, Injected, InjectedAll, Injection, Ref } from './metadata/dependency';
export type { ObjectProvider } from './metadata/object-provider';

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

export type { BeanDefinitionRegistry, BeanOptions, InjectFits } from './definitions/bean-definition-registry';
export { BeanFactory, type BeanFactoryAware, type BeanFactoryOptions } from './factory/bean-factory';
export type { BeanLookup } from './factory/bean-lookup';
export type { BeanFactorySettings } from './definitions/settings';

export { getParameters, type MethodParameter } from './metadata/parameters';
