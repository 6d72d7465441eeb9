import { Autowired, Bean, PostConstruct, PreDestroy, Resource, Value } from '@vernal/context';
import type { AbstractClass, AnnotationType } from '@vernal/context';
import { emitted, lineageOf, SourceText } from '@vernal/core/internal';
import { methodAnnotations, type MethodSignature } from '../pointcuts/method-signature';
import type { Callable } from './chain';

const CALLBACK_DECORATORS: readonly AnnotationType[] = [Autowired, Resource, Value, Bean, PostConstruct, PreDestroy];
const CALLBACK_NAME =
  /^(afterPropertiesSet|afterSingletonsInstantiated|getOrder|set(BeanName|BeanFactory|Environment|EmbeddedValueResolver|ResourceLoader|ApplicationEventPublisher|MessageSource|ApplicationContext|ImportMetadata))$/;

/** The methods of a class, inherited ones included. Accessors, and methods named by symbols, are left out. */
export function methodsOfClass(type: AbstractClass, beanName: string): MethodSignature[] {
  const methods = new Map<string, MethodSignature>();
  for (const owner of lineageOf(type)) {
    const members = Object.getOwnPropertyDescriptors(owner.prototype as object);
    for (const [name, { value }] of Object.entries(members)) {
      // Another library's decorator may have left a wrapper or an accessor in a method's place.
      const written = name === 'constructor' ? undefined : SourceText.ofMethod(owner, name);
      if (!written) methods.delete(name);
      else {
        const isAsync =
          written.isAsync ||
          (typeof value === 'function' && SourceText.of(value as Callable).isAsync) ||
          emitted('design:returntype', owner, name) === Promise;
        methods.set(name, { name, type, beanName, isAsync });
      }
    }
  }
  return [...methods.values()];
}

/** The methods of an object that has no class. */
export function methodsOfObject(bean: object, beanName: string): MethodSignature[] {
  return Object.entries(Object.getOwnPropertyDescriptors(bean))
    .filter(([, { value }]) => typeof value === 'function')
    .map(([name, { value }]) => ({
      name,
      type: undefined,
      beanName,
      isAsync: SourceText.of(value as Callable).isAsync,
    }));
}

/** Whether the method is the container's to call, as it makes or destroys the bean. */
export function isCallback(method: MethodSignature, isOrdered: boolean): boolean {
  // Many a service has a getOrder(id) of its own.
  if (CALLBACK_NAME.test(method.name) && (method.name !== 'getOrder' || isOrdered)) return true;
  return methodAnnotations(method).some((use) => CALLBACK_DECORATORS.includes(use.decorator));
}
