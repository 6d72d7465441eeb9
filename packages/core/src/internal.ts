// What Vernal's own packages share. This entry promises nothing.
export * from './index';

export { declaredClasses, ownAnnotations } from './decorators/annotation-store';
export { callSite } from './decorators/call-site';
export { nearMatches } from './errors/near-matches';
export { describePlace } from './errors/place';
export { describeProblem, messageOf } from './errors/vernal-error';
export { consoleLoggers } from './logging/console-logger';
export { callMethod, classOf, hasMethod, isAsyncFunction, isClass, isObject, lineageOf } from './reflection/class';
export type { Callable, Member, Members } from './reflection/class';
export { emitted, identifiesBean } from './reflection/emitted-types';
export { bareCode } from './reflection/source-text';

export { splitList } from './conversion/conversion-service';
export { elementTypeOf, valueTypeOf } from './conversion/value-type';
