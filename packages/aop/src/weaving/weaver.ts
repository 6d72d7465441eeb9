import { FactoryBean, findAnnotation, Ordered, VernalError } from '@vernal/core';
import type { AbstractClass, BeanPostProcessor } from '@vernal/core';
import { classOf, hasMethod, isStandIn, tokensOf } from '@vernal/core/internal';
import type { Container } from '@vernal/core/internal';
import type { Advisor } from '../advice/advisor';
import { Aspect } from '../advice/aspect';
import { describeMethod, type MethodSignature } from '../pointcuts/method-signature';
import { advisedMethod } from './advised-method';
import type { AspectAdvisor } from './aspect-advisors';
import { isCallback, methodsOfClass, methodsOfObject } from './bean-methods';
import { decoratorAdvisors, type AdviceBeans } from './decorator-advisors';
import type { Callable } from './chain';

const FACTORY_METHODS = ['postProcessBeanFactory', 'postProcessBeanDefinitionRegistry'];

interface Match {
  readonly signature: MethodSignature;
  readonly advisors: readonly Advisor[];
  /** The last method that was advised here, and its stand-in. A prototype's instances all share one. */
  woven?: readonly [method: Callable, advised: Callable];
}

/** Installs advice on the beans themselves, before they are injected, initialised or handed to a cycle. */
export class Weaver implements BeanPostProcessor {
  /** The aspects' advice whose pointcut has matched no method so far. */
  readonly unmatched: Set<Advisor>;
  readonly #matches = new WeakMap<AbstractClass, Map<string, readonly Match[]>>();
  readonly #advised = new WeakSet<Callable>();

  constructor(
    private readonly beans: AdviceBeans & Pick<Container, 'registry' | 'host' | 'processors'>,
    private readonly aspects: readonly AspectAdvisor[],
  ) {
    this.unmatched = new Set(aspects);
  }

  postProcessAfterInstantiation(bean: unknown, name: string): void {
    if (typeof bean !== 'object' || bean === null || isStandIn(bean)) return;
    const type = classOf(bean);
    const matches = type ? this.matchesOf(type, name) : this.#match(methodsOfObject(bean, name), bean, name);
    for (const match of matches) this.#install(bean, match);
  }

  /** The product of a `FactoryBean` passes only this hook. */
  postProcessAfterInitialization(bean: unknown, name: string): void {
    this.postProcessAfterInstantiation(bean, name);
  }

  matchesOf(type: AbstractClass, name: string): readonly Match[] {
    let byName = this.#matches.get(type);
    if (!byName) this.#matches.set(type, (byName = new Map<string, readonly Match[]>()));
    let matches = byName.get(name);
    if (!matches) {
      const isMachinery = findAnnotation(type, Aspect) !== undefined || tokensOf(type).includes(FactoryBean);
      matches = isMachinery ? [] : this.#match(methodsOfClass(type, name), type.prototype, name);
      byName.set(name, matches);
    }
    return matches;
  }

  #match(methods: readonly MethodSignature[], holder: unknown, name: string): Match[] {
    const definition = this.beans.registry.peekLocal(name)?.definition;
    const machinery = [...this.beans.processors.methods, ...FACTORY_METHODS];
    if (definition?.role === 'infrastructure' || machinery.some((method) => hasMethod(holder, method))) return [];
    const lifeCycle = [definition?.initMethod, definition?.destroyMethod].flat();
    return methods.flatMap((signature) => {
      const isOrdered = signature.type !== undefined && tokensOf(signature.type).includes(Ordered);
      const isOrdinary = !lifeCycle.includes(signature.name) && !isCallback(signature, isOrdered);
      const advisors = [
        ...this.aspects.filter(({ pointcut }) => isOrdinary && pointcut.matches(signature)),
        ...decoratorAdvisors(this.beans, signature, isOrdinary),
      ];
      for (const advisor of advisors) this.unmatched.delete(advisor);
      return advisors.length > 0 ? { signature, advisors } : [];
    });
  }

  #install(bean: object, match: Match): void {
    const { signature, advisors } = match;
    const method = (bean as Record<PropertyKey, unknown>)[signature.name] as Callable;
    if (typeof method !== 'function' || this.#advised.has(method)) return;
    if (match.woven?.[0] !== method) {
      match.woven = [method, advisedMethod(signature, method, advisors, this.beans.host.logger)];
      this.#advised.add(match.woven[1]);
    }
    if (Reflect.defineProperty(bean, signature.name, { value: match.woven[1], writable: true, configurable: true }))
      return;
    throw new VernalError({
      code: 'ADVICE_NOT_APPLICABLE',
      description: `${describeMethod(signature)} cannot be advised, because its bean is frozen or sealed.`,
      action: `Do not freeze it, or leave it out with .and(Pointcut.bean('${signature.beanName}').not()).`,
    });
  }
}
