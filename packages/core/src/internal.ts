// What Vernal's own packages share. This entry promises nothing.
export * from './index';

export { declarationOf, ownAnnotations } from './metadata/annotation-store';
export { bundle } from './metadata/bundle';
export { callersOf } from './metadata/call-site';
export { callMethod, classOf, hasMethod, isClass, isObject, lineageOf } from './metadata/class';
export { DecoratedFile } from './metadata/decorated-file';
export { emitted, identifiesBean } from './metadata/emitted-types';
export { isInstanceOf, tokensOf } from './metadata/implements';
export { ConstructorDependencies } from './metadata/injection-decorators';
export { copiesOf } from './metadata/installed-copies';
export { noteReplacements } from './metadata/replaced-classes';
export { SourceText } from './metadata/source-text';
export { defaultBeanName, isToken } from './metadata/token';
export { elementTypeOf, valueTypeOf } from './metadata/value-type';

export type { BeanEntry } from './definitions/bean-entry';
export { readRegistration } from './definitions/registration';
export { isStandIn } from './instances/stand-in';
export { isPromise } from './instances/step';
export { Container } from './factory/container';
