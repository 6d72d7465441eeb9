import { findAnnotatedMethods, Lazy, VernalError, type AbstractClass, type BeanDefinition } from '@vernal/core';
import { isClass, lineageOf, SourceText } from '@vernal/core/internal';
import { applyAnnotations } from '../annotations/annotated-definition';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Bean } from '../annotations/bean';

/** The `@Bean` methods of a class in declaration order, followed by those that it inherits. */
export function beanMethodsOf(type: AbstractClass): AnnotationMetadata[] {
  const uses = findAnnotatedMethods(type, Bean);
  return lineageOf(type)
    .reverse()
    .flatMap((owner) => {
      const own = uses.filter((use) => use.declaringClass === owner);
      const hidden = own.find(({ member, access }) => typeof member !== 'string' || access);
      if (hidden) {
        throw new VernalError({
          code: 'DECORATOR_MISPLACED',
          description: `@Bean cannot go on ${owner.name}'s ${String(hidden.member)}, which has no name to be called by.`,
          place: hidden.place,
          action: 'Make it an ordinary method.',
        });
      }
      return inSourceOrder(
        owner,
        own.map(({ member, isStatic }) => new AnnotationMetadata(owner, member as string, isStatic)),
      );
    });
}

/** Compilers decorate static and instance methods in separate runs. */
function inSourceOrder(owner: AbstractClass, methods: AnnotationMetadata[]): AnnotationMetadata[] {
  if (methods.every(({ isStatic }) => isStatic === methods[0]!.isStatic)) return methods;
  const source = SourceText.of(owner).bare;
  const position = (method: AnnotationMetadata): number => source.indexOf(codeOf(owner, method));
  return methods.sort((a, b) => position(a) - position(b));
}

/** The method's code as it is written, without comments and strings. */
export function codeOf(type: AbstractClass, { methodName, isStatic }: AnnotationMetadata): string {
  return SourceText.ofMethod(type, methodName!, isStatic)?.bare ?? '';
}

/** The class whose body has the method that `type` ends up with. */
export function implementerOf(type: AbstractClass, { methodName, isStatic }: AnnotationMetadata): AbstractClass {
  const hasMethod = (owner: AbstractClass): boolean =>
    Object.hasOwn(isStatic ? owner : (owner.prototype as object), methodName!);
  return lineageOf(type).findLast(hasMethod) ?? type;
}

/** What a `@Bean` method will not do, though it looks as if it did. `isRead` tells the context's configuration classes. */
export function flawOf(
  method: AnnotationMetadata,
  owner: AbstractClass,
  isRead: (type: AbstractClass) => boolean,
): string | undefined {
  const { beanType, methodName, isStatic } = method;
  const source = SourceText.ofMethod(owner, methodName!, isStatic)?.text ?? '';
  if (source.endsWith('}') && !/\b(?:return|throw)\b|=>|\[native code\]/.test(source))
    return 'returns nothing, so there is no such bean. Return one, or make it a @PostConstruct method.';
  if (!isClass(beanType) || isRead(beanType) || findAnnotatedMethods(beanType, Bean).length === 0) return undefined;
  return `makes an instance of ${beanType.name}, whose own @Bean methods are not read. Write @Import(${beanType.name}) for that.`;
}

/** The bean's name, and then its aliases. */
export function beanNamesOf(method: AnnotationMetadata): [string, ...string[]] {
  const { name = [], aliases = [] } = method.getAnnotation(Bean)!;
  const [first = method.methodName!, ...others] = [name].flat();
  return [first, ...others, ...aliases];
}

export function beanMethodDefinition(
  method: AnnotationMetadata,
  owner: AnnotationMetadata,
  ownerName: string,
): BeanDefinition {
  const options = method.getAnnotation(Bean)!;
  if ('type' in options && options.type === undefined) {
    throw new VernalError({
      code: 'IMPORT_CYCLE',
      description: `The type of ${method.name} was still undefined when it was declared, which is the mark of an import cycle.`,
      place: method.place,
      action: 'Declare the type in a file that does not import this one.',
    });
  }
  const { inject, initMethod, destroyMethod, autowireCandidate } = options;
  const maker = method.isStatic ? { beanClass: owner.type } : { factoryBean: ownerName };
  const { beanType: type, returnType } = method;
  const definition = applyAnnotations(
    { ...maker, factoryMethod: method.methodName, type, inject, initMethod, destroyMethod, autowireCandidate },
    method,
  );
  if (returnType && returnType !== type) definition.implements = [...(definition.implements ?? []), returnType];
  definition.lazy ??= owner.getAnnotation(Lazy);
  return definition;
}
