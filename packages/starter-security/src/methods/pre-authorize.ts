import { createAdviceDecorator } from '@vernal/aop';
import {
  findAnnotation,
  getAnnotations,
  type AbstractClass,
  type ApplicationContext,
  LoggerFactory,
  type Place,
  VernalError,
} from '@vernal/boot';
import { detachedBy } from './callerless-methods';
import { compileRule, invalidRule, MethodSecurity, type MethodRule } from './method-security';

/** Lets a method of any bean run only if the rule holds. On a class it covers each method that has no rule of its own. */
export const PreAuthorize = createAdviceDecorator({
  name: 'PreAuthorize',
  // Outside transactions, caches and unordered aspects, so that none of them works for a caller who is refused.
  order: 200,
  needs: { starter: '@vernal/starter-security' },
  inject: [MethodSecurity],
  attributes: (rule: MethodRule): MethodRule => rule,
  around: (call, rule, security) => security.guard(call, rule),
});

/** The nearest rule of each method of a class. */
export function methodRulesOf(type: unknown): Map<string, { attributes: MethodRule; place?: Place; target: string }> {
  const uses = typeof type === 'function' ? getAnnotations(type as AbstractClass, PreAuthorize) : [];
  const onClass = uses.findLast(({ target }) => target === 'class');
  return new Map([
    ...(onClass ? methodNames(type as AbstractClass).map((name) => [name, onClass] as const) : []),
    ...uses.flatMap((use) => (typeof use.member === 'string' && !use.isStatic ? [[use.member, use] as const] : [])),
  ]);
}

function methodNames({ prototype }: AbstractClass): string[] {
  const names: string[] = [];
  for (let each = prototype as object; each && each !== Object.prototype; each = Object.getPrototypeOf(each) as object)
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(each)))
      if (name !== 'constructor' && typeof value === 'function') names.push(name);
  return names;
}

/** Stops the start for a rule that is not valid, or that nothing would apply. */
export class MethodRuleCheck {
  constructor(private readonly context: ApplicationContext) {}

  postProcessBeanFactory(): void {
    this.context.addStartupCheck(() => this.#declaredTypes().flatMap((type) => this.#problemsOf(type)));
  }

  /** Some beans are never advised, such as aspects and post-processors. Advice leaves a method on the bean itself. */
  afterSingletonsInstantiated(): void {
    const factory = this.context.getBeanFactory();
    const types = new Set(this.#declaredTypes());
    for (const name of factory.getSingletonNames()) {
      const bean = this.context.getBean<object | null>(factory.isFactoryBean(name) ? `&${name}` : name);
      const type = bean?.constructor as AbstractClass;
      const rules = [...methodRulesOf(type)];
      if (bean) this.#warnOfFunctionFields(bean, type);
      if (rules.length === 0) continue;
      types.add(type);
      const [problem] = this.#problemsOf(type);
      if (problem) throw problem;
      if (rules.some(([method]) => Object.hasOwn(bean!, method))) continue;
      const [method, { place }] = rules[0]!;
      throw invalidRule(
        type,
        method,
        `would guard nothing, since the bean "${name}" is never advised`,
        'Move the method to an ordinary bean.',
        place,
      );
    }
    for (const type of types) this.#warnOfCallerless(type);
  }

  #declaredTypes(): AbstractClass[] {
    const types = this.context.getBeanDefinitionNames().map((name) => this.context.getType(name) as AbstractClass);
    return [...new Set(types)];
  }

  #warnOfCallerless(type: AbstractClass): void {
    for (const [method, { attributes }] of methodRulesOf(type)) {
      const decorator = detachedBy(type, method, attributes);
      if (!decorator) continue;
      this.#warn(
        `@PreAuthorize on ${type.name}.${method}() needs a caller, and @${decorator} runs it without one, so it is ` +
          'refused. Move the rule to a method that it calls within SecurityContextHolder.runAs().',
      );
    }
  }

  #warn(message: string): void {
    this.context.getBean(LoggerFactory).getLogger('vernal.security').warn(message);
  }

  /** A function that is written in a field takes the field's name, which one that was injected does not. */
  #warnOfFunctionFields(bean: object, type: AbstractClass): void {
    if (typeof type !== 'function' || findAnnotation(type, PreAuthorize) === undefined) return;
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(bean)))
      if (typeof value === 'function' && (value as () => void).name === name && !(name in type.prototype))
        this.#warn(`@PreAuthorize on ${type.name} does not guard ${name}, a function in a field. Make it a method.`);
  }

  #problemsOf(type: AbstractClass): VernalError[] {
    const invalid = [...methodRulesOf(type)].flatMap(([method, { attributes, place }]) => {
      try {
        compileRule(this.context, attributes, type, method, place);
        return [];
      } catch (error) {
        return [error as VernalError];
      }
    });
    return [...invalid, ...rivalsOf(type)];
  }
}

/** Of several rules in one place, as two composed decorators bring, only one would be asked. */
function rivalsOf(type: unknown): VernalError[] {
  const uses = typeof type === 'function' ? getAnnotations(type as AbstractClass, PreAuthorize) : [];
  return uses.flatMap(({ declaringClass, member, attributes, place }) => {
    const first = uses.find((other) => other.declaringClass === declaringClass && other.member === member)!;
    if (first.attributes === attributes) return [];
    return new VernalError({
      code: 'PRE_AUTHORIZE_INVALID',
      description: `${declaringClass.name}${member ? `.${String(member)}()` : ''} has several rules of @PreAuthorize.`,
      action: 'Join them into one, with "and".',
      place,
    });
  });
}
