import type { BeanEntry } from '../definitions/bean-entry';
import { BeanInitializationError } from '../errors/creation-errors';
import { callMethod, classOf, isObject, type Members } from '../metadata/class';
import { classModel, type ClassModel } from '../metadata/class-model';
import { propertyPoint } from '../plans/member-points';
import type { PlanCache } from '../plans/plan-cache';
import { autowiredProperties, unsetProperties } from './autowire-properties';
import type { AwareCallbacks } from './callbacks';
import type { Creation } from './creation';
import type { DependencyResolver } from './dependency-resolver';
import type { ProcessorChain } from './processor-chain';
import { propertyAt } from './property-path';
import { completed, settled, type Step } from './step';

type Properties = Record<string, unknown>;

/** Gives a raw object its fields and properties. */
export class Populator {
  constructor(
    private readonly plans: PlanCache,
    private readonly resolver: DependencyResolver,
    private readonly processors: ProcessorChain,
    private readonly aware: AwareCallbacks,
  ) {}

  /** Most beans have nothing for `populate` to do, and are spared its step. */
  hasWork({ definition }: BeanEntry, { members, required }: ClassModel): boolean {
    const { postProcessAfterInstantiation: vetoes, postProcessProperties: editors } = this.processors.hooks;
    const isConfigured =
      definition.properties ?? definition.autowire ?? definition.requiredProperties ?? definition.customizers;
    return isConfigured !== undefined || members.length + required.length + vetoes.length + editors.length > 0;
  }

  /** Injects a bean's decorated members, then applies its definition's properties and customizers. */
  *populate(creation: Creation, bean: unknown): Step<void> {
    const { definition, name } = creation.entry;
    const model = classModel(classOf(bean));
    const { postProcessAfterInstantiation: vetoes, postProcessProperties: editors } = this.processors.hooks;
    creation.isPlain = false;

    for (const processor of definition.synthetic ? [] : vetoes) {
      creation.enterHook(processor, 'postProcessAfterInstantiation');
      if ((yield* settled(processor.postProcessAfterInstantiation(bean, name))) === false) return;
    }
    let properties: Properties = { ...definition.properties, ...autowiredProperties(creation.entry, bean, this.aware) };
    for (const processor of editors) {
      creation.enterHook(processor, 'postProcessProperties');
      const edited = yield* settled(processor.postProcessProperties(properties, bean, name));
      if (edited === null) return;
      properties = (edited as Properties | undefined) ?? properties;
    }

    yield* this.#injectMembers(creation, bean, model);
    this.#checkRequired(creation, bean, model, properties);
    yield* this.#applyProperties(creation, bean, properties);
    creation.phase = 'a customizer';
    for (const customize of definition.customizers ?? []) yield* completed(customize(bean as never, name), bean);
  }

  *#injectMembers(creation: Creation, bean: unknown, model: ClassModel): Step<void> {
    const { entry } = creation;
    for (const { member, needs } of this.plans.members(entry, model)) {
      const { annotation } = member;
      const { access, member: key } = annotation;
      creation.phase = `the injection of ${String(key)}`;
      if (annotation.target === 'method') {
        if (member.optional && needs.some(({ plan }) => plan.kind === 'absent')) continue;
        yield* completed(callMethod(bean, annotation, ...(yield* this.resolver.needs(creation, needs))), bean);
        continue;
      }
      const need = needs[0]!;
      const present = need.plan.kind !== 'value' ? undefined : access ? access.get?.(bean) : (bean as Members)[key];
      const value = yield* this.resolver.need(creation, need, present);
      if (value === undefined) continue;
      if (access) access.set!(bean, value);
      else (bean as Members)[key] = value;
    }
  }

  #checkRequired(creation: Creation, bean: unknown, model: ClassModel, properties: Properties): void {
    const { requiredProperties: listed = [] } = creation.entry.definition;
    const required = new Set([
      ...model.required,
      ...(listed === 'all' ? unsetProperties(creation.entry, bean, this.aware) : listed),
    ]);
    const lacking = [...required].filter(
      (name) => !Object.hasOwn(properties, name) && (bean as Members)[name] === undefined,
    );
    if (lacking.length > 0) throw new BeanInitializationError(creation.chain(), lacking);
  }

  *#applyProperties(creation: Creation, bean: unknown, properties: Properties): Step<void> {
    const { entry } = creation;
    for (const [path, literal] of Object.entries(properties)) {
      creation.phase = `the setting of ${path}`;
      const property = propertyAt(bean, path);
      const type = isObject(property.holder) ? classOf(property.holder) : undefined;
      const need = this.plans.need('member', propertyPoint(type, property.key, literal), entry);
      const value = yield* this.resolver.need(creation, need, property.get());
      if (value !== undefined) yield* completed(property.set(value), property.holder);
    }
  }
}
