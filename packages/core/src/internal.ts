// What Vernal's own packages share. This entry promises nothing.
export * from './index';

export { declaredClasses, ownAnnotations } from './decorators/annotation-store';
export { callersOf, callSite } from './decorators/call-site';
export { usesWithNeeds, type UseWithNeeds } from './decorators/needs';
export { nearMatches } from './errors/near-matches';
export { describePlace } from './errors/place';
export { describeProblem, messageOf } from './errors/vernal-error';
export { consoleLoggers } from './logging/console-logger';
export {
  callMethod,
  classOf,
  hasMethod,
  isAsyncFunction,
  isClass,
  isObject,
  lineageOf,
  memberNamesOf,
} from './reflection/class';
export type { Callable, Member, Members } from './reflection/class';
export { emitted, identifiesBean } from './reflection/emitted-types';
export { bareCode, sourceOf } from './reflection/source-text';
export { writtenMethod } from './reflection/written-method';
export { mayHideReplacements, noteReplacements } from './decorators/replaced-classes';

export { splitList } from './conversion/conversion-service';
export { elementTypeOf, valueTypeOf } from './conversion/value-type';

export { callAnnotated } from './annotations/class-model';
export { isInstanceOf, tokensOf } from './annotations/implements';
export { anyValueIsLiteral, ConstructorDependencies } from './annotations/injection-decorators';
export { orderOf, sortByOrder } from './annotations/order';
export { checkWiring } from './checking/check-wiring';
export { declaredBy } from './checking/edges';
export { dependenciesFirst, dependentsFirst } from './destruction/dependency-graph';
export { isPromise } from './engine/step';
export type { CreationObserver } from './contracts/creation-observer';
export { POST_PROCESSOR_METHODS } from './contracts/post-processors';
export { isStandIn, standIn } from './creation/stand-in';
export { decisiveUse, declarationOf, forgetDeclaredClasses } from './decorators/annotation-store';
export type { BeanEntry } from './definitions/bean-entry';
export type { CompiledValue, ValueResolver } from './dependencies/value-resolver';
export { throwProblems } from './errors/vernal-error';
export { containerOf } from './factory/bean-factory';
export type { Container } from './factory/container';
export { createEagerSingletons } from './factory/eager-singletons';
export { readRegistration } from './factory/registration';
export { defaultBeanName, isToken } from './reflection/token';
export type { MissingBean } from './resolution/missing-bean';
export { installedCopies, noteCopy } from './reflection/installed-copies';

export { declaredParameters } from './reflection/signature';

export { bundle, type Bundle } from './reflection/bundle';
