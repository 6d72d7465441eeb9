export type { Annotation, AnnotationType, DecoratorTarget, MemberAnnotation } from './decorators/annotation';
export { findAnnotatedMethods, findAnnotation, getAnnotations } from './decorators/annotation-store';
export { createDecorator } from './decorators/create-decorator';
export type { CalledDecorator, Decorator, DecoratorSpec, Mark } from './decorators/create-decorator';

export type { CompiledValue, ValueResolver } from './dependencies/value-resolver';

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
