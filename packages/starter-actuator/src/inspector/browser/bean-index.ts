import type { InspectedBean } from '../inspection';

/** The beans, with their edges in both directions. */
export class BeanIndex {
  readonly #byName: ReadonlyMap<string, InspectedBean>;
  readonly #dependents = new Map<InspectedBean, InspectedBean[]>();

  constructor(readonly beans: readonly InspectedBean[]) {
    this.#byName = new Map(beans.map((bean) => [bean.name, bean]));
    for (const bean of beans) this.#dependents.set(bean, []);
    for (const bean of beans) for (const needed of this.dependenciesOf(bean)) this.#dependents.get(needed)!.push(bean);
  }

  get(name: string): InspectedBean | undefined {
    return this.#byName.get(name);
  }

  /** Those of a parent context are not among them. */
  dependenciesOf(bean: InspectedBean): InspectedBean[] {
    return [...new Set(bean.dependencies)].flatMap((name) => this.#byName.get(name) ?? []);
  }

  dependentsOf(bean: InspectedBean): InspectedBean[] {
    return this.#dependents.get(bean)!;
  }
}
