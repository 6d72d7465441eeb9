import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { VernalError } from '../errors/vernal-error';
import { Injection, type InjectionForm } from '../metadata/dependency';
import { identifiesBean } from '../metadata/emitted-types';
import { parameterOf, type InjectionPoint } from '../metadata/injection-point';
import { isToken } from '../metadata/token';
import type { ValueType } from '../metadata/value-type';
import { BY_CODE, type BeanSelector, type Want } from './bean-selector';
import { planLiteral } from './literal-plan';
import { ABSENT, invalid, type Need, type Plan } from './plan';
import { undefinedToken, unknownType } from './unknown-type';
import { declaredValueType } from './value-conversion';
import type { ValueResolver } from './value-resolver';

/** Turns what an injection point asks for into a plan. The same definitions and properties give the same plan. */
export class Planner {
  constructor(
    readonly registry: BeanRegistry,
    readonly selector: BeanSelector,
    private readonly values: ValueResolver,
  ) {}

  need(kind: Need['kind'], point: InjectionPoint, asker: BeanEntry): Need {
    return { kind, point, plan: this.point(point, asker) };
  }

  point(point: InjectionPoint, asker: BeanEntry): Plan {
    if (point.methodQualifier !== undefined && (identifiesBean(point.emittedType) || 'dependency' in point)) {
      const qualified = this.point({ ...point, qualifier: point.methodQualifier, methodQualifier: undefined }, asker);
      if (qualified.kind === 'bean' || (qualified.kind === 'beans' && qualified.parts.length > 0)) return qualified;
    }
    const want: Want = {
      point,
      asker,
      qualifier: point.qualifier,
      moreQualifiers: point.moreQualifiers,
      optional: point.optional,
      deferred: point.lazy || point.kind === 'lookup',
    };
    const plan = point.isLiteral
      ? planLiteral(point.dependency, (injection, isWhole) =>
          this.#form(injection.form, isWhole ? want : { point: undefined, asker }),
        )
      : this.#requested(point, want);
    if (plan.kind === 'failed') {
      // An argument that the definition spells out is meant to replace the default.
      return plan.reason === 'missing' && !point.isLiteral && parameterOf(point)?.hasDefault ? ABSENT : plan;
    }
    return point.lazy ? defer(plan) : plan;
  }

  dependency(dependency: unknown, want = BY_CODE): Plan {
    if (isToken(dependency)) return this.selector.byType(dependency, want);
    if (dependency instanceof Injection) return this.#form(dependency.form, want);
    if (dependency === undefined) return undefinedToken();
    if (typeof dependency !== 'function') return invalid(notADependency(dependency));
    let later: unknown;
    try {
      later = (dependency as () => unknown)();
    } catch (error) {
      return undefinedToken(error);
    }
    return this.dependency(later, want);
  }

  #requested(point: InjectionPoint, want: Want): Plan {
    if ('dependency' in point) return this.dependency(point.dependency, want);
    const type = identifiesBean(point.emittedType) ? point.emittedType : undefined;
    if (point.resource) {
      const { name, isExplicit } = point.resource;
      const named = this.registry.find(name);
      if (isExplicit || !type || (named && named !== want.asker)) return this.selector.byName(name, want, type);
    }
    return type || point.qualifier !== undefined ? this.selector.byType(type, want) : unknownType(point, want.asker);
  }

  #form(form: InjectionForm, want: Want): Plan {
    switch (form.kind) {
      case 'all':
      case 'allByName':
        return this.dependency(form.of, { ...want, many: form.kind === 'all' ? 'list' : 'map' });
      case 'optional':
        return this.dependency(form.of, { ...want, optional: true });
      case 'named':
        return this.dependency(form.of, { ...want, qualifier: form.name, moreQualifiers: allQualifiers(want) });
      case 'lazy':
        return this.#deferred(form.of, want, defer);
      case 'provider':
        if (want.many)
          return this.#deferred(form.of, want, (plan) => ({ kind: 'provider', plan: () => plan, every: () => plan }));
        return this.#provider(form.of, want);
      case 'ref':
        return this.selector.byName(form.name, want, undefined, form.inParent);
      case 'value':
        return this.#value(form.text, form.type ?? declaredValueType(want.point), want);
      case 'inner':
        return { kind: 'bean', entry: this.registry.inner(form.definition, want.asker), itself: false, optional: true };
    }
  }

  /** `all(lazy(T))` defers each bean, and `lazy(all(T))` the list. */
  #deferred(dependency: unknown, want: Want, wrap: (plan: Plan) => Plan): Plan {
    const plan = this.dependency(dependency, { ...want, deferred: true });
    return want.many && plan.kind === 'beans' ? { ...plan, parts: plan.parts.map(wrap) } : wrap(plan);
  }

  #provider(dependency: unknown, want: Want): Plan {
    let known: { version: number; plan: Plan } | undefined;
    const plan = (): Plan => {
      if (known?.version !== this.registry.version || known.plan.kind === 'failed') {
        known = {
          plan: this.dependency(dependency, { ...want, optional: false, deferred: true }),
          version: this.registry.version,
        };
      }
      return known.plan;
    };
    const every = (): Plan => this.every(dependency, want);
    const now = plan();
    if (now.kind === 'failed' && now.reason === 'invalid') return now;
    return want.optional && now.kind === 'failed' && now.reason === 'missing'
      ? ABSENT
      : { kind: 'provider', plan, every };
  }

  /** All the beans that a provider chooses from. */
  every(dependency: unknown, want = BY_CODE): Plan {
    const one = this.dependency(dependency, { ...want, optional: false, deferred: true });
    // A provider of a list, a value or the context itself has just that one thing to give.
    if (one.kind !== 'bean' && one.kind !== 'failed')
      return { kind: 'structure', parts: [one], build: ([only]) => [only] };
    return this.dependency(dependency, { ...want, optional: true, deferred: true, many: 'list' });
  }

  #value(text: string, type: ValueType | undefined, want: Want): Plan {
    try {
      const compiled = this.values.compile(text);
      if (want.optional && !compiled.isAvailable()) return ABSENT;
      const parts = compiled.beanNames.map((name) =>
        this.selector.byName(name, { point: want.point, asker: want.asker }),
      );
      return { kind: 'value', text, compiled, parts, type };
    } catch (error) {
      if (error instanceof VernalError) return invalid(error);
      throw error;
    }
  }
}

function allQualifiers({ qualifier, moreQualifiers = [] }: Want): Want['moreQualifiers'] {
  return qualifier === undefined ? undefined : [{ name: qualifier, givesWay: false }, ...moreQualifiers];
}

function defer(plan: Plan): Plan {
  if (plan.kind !== 'bean' && plan.kind !== 'beans' && plan.kind !== 'value') return plan;
  const type = plan.kind === 'bean' && (plan.itself || !plan.entry.isFactoryBean) ? plan.entry.type : undefined;
  return { kind: 'lazy', plan, type };
}

function notADependency(given: unknown): VernalError {
  return new VernalError({
    code: 'DEPENDENCY_INVALID',
    description: `${typeof given === 'string' ? `The string "${given}"` : `A value of type ${typeof given}`} is not a dependency.`,
    action:
      typeof given === 'string'
        ? `For a bean by name, write ref('${given}') or named('${given}', Type). For an interface, make a token().`
        : 'Give a class, a token(), `() => token`, or one of all(), optional(), named(), provider(), lazy() and value().',
  });
}
