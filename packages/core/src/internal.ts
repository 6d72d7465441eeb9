// What Vernal's own packages share. This entry promises nothing.
export * from './index';

export { declaredClasses, ownAnnotations } from './metadata/annotation-store';
export { callersOf, callSite } from './metadata/call-site';
export { usesWithNeeds, type UseWithNeeds } from './metadata/decorator-needs';
export { nearMatches } from './errors/near-matches';
export { describePlace } from './errors/place';
export { describeProblem, messageOf } from './errors/vernal-error';
export { consoleLoggers } from './logging/console-logger';
export { callMethod, classOf, hasMethod, isAsyncFunction, isClass, isObject, lineageOf } from './metadata/class';
export type { Callable, Member, Members } from './metadata/class';
export { emitted, identifiesBean } from './metadata/emitted-types';
export { bareCode, sourceOf } from './metadata/source-text';
export { writtenMethod } from './metadata/written-method';
export { mayHideReplacements, noteReplacements } from './metadata/replaced-classes';

export { splitList } from './conversion/conversion-service';
export { elementTypeOf, valueTypeOf } from './metadata/value-type';

export { callAnnotated } from './metadata/class-model';
export { isInstanceOf, tokensOf } from './metadata/implements';
export { anyValueIsLiteral, ConstructorDependencies } from './metadata/injection-decorators';
export { orderOf, sortByOrder } from './metadata/order';
export { isPromise } from './instances/step';
export { POST_PROCESSOR_METHODS } from './instances/post-processors';
export { isStandIn, standIn } from './instances/stand-in';
export { decisiveUse, declarationOf, forgetDeclaredClasses } from './metadata/annotation-store';
export type { BeanEntry } from './definitions/bean-entry';
export type { CompiledValue, ValueResolver } from './plans/value-resolver';
export { containerOf } from './factory/bean-factory';
export type { Container } from './factory/container';
export { readRegistration } from './definitions/registration';
export { defaultBeanName, isToken } from './metadata/token';
export type { MissingBean } from './plans/missing-bean';
export { installedCopies, noteCopy } from './metadata/installed-copies';

export { declaredParameters } from './metadata/signature';

export { bundle, type Bundle } from './metadata/bundle';
