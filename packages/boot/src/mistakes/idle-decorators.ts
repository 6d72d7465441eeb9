import { Bean, Component, Conditional, findAnnotation, getAnnotations, Import } from '@vernal/context';
import type { AbstractClass } from '@vernal/context';
import { declaredClasses, isClass, lineageOf, usesWithNeeds } from '@vernal/core/internal';
import type { BeanEntry, UseWithNeeds } from '@vernal/core/internal';
import { AutoConfiguration } from '../autoconfigure/auto-configuration';
import { MANIFEST, type ManifestEntry } from '../manifests/manifest';
import type { Mistake } from './mistake';

/** The decorators in the scanned files that will do nothing: one mistake for each class, and one for each starter. */
export function idleDecorators(
  files: readonly string[],
  beans: readonly BeanEntry[],
  manifests: readonly ManifestEntry[],
): Mistake[] {
  const starters = new Set(manifests.map(({ packageName }) => packageName));
  const classes = new ApplicationClasses(files, beans);
  const mistakes = new Map<unknown, Mistake>();
  for (const { use, needs } of files.flatMap(usesWithNeeds)) {
    const { declaringClass: type, place } = use;
    if (!type) continue;
    // What a decorator composes is noted before it, so the one that was written has the last word.
    const report = (subject: unknown, reason: string): void => {
      if (mistakes.has(subject) && mistakes.get(subject)!.place?.line !== place?.line) return;
      const element = use.member === undefined ? type.name : `${type.name}.${String(use.member)}()`;
      mistakes.set(subject, { place, message: `${written(use)} on ${element} does nothing: ${reason}` });
    };

    if (needs.starter !== undefined && !starters.has(needs.starter)) {
      report(needs.starter, `${needs.starter} is not active. List it under "dependencies" in package.json.`);
    } else if (use.decorator === Conditional) {
      if (use.member === undefined || findAnnotation(type, Bean, use.member)) continue;
      report(use, 'only a class or a @Bean method can be left out. Move the method to a class with that condition.');
    } else if (use.decorator === Bean && findAnnotation(type, AutoConfiguration)) {
      if (manifests.some(({ exportName }) => exportName === type.name) || classes.isUsed(type)) continue;
      report(type, `a scan skips auto-configurations. List the class in ${MANIFEST}, or make it a @Configuration.`);
    } else {
      const { stereotypes } = needs;
      const isMarked = (each: AbstractClass): boolean =>
        (stereotypes ?? [Component]).some((stereotype) => findAnnotation(each, stereotype) !== undefined);
      if (isMarked(type) || classes.subclassesOf(type).some(isMarked)) continue;
      if (!stereotypes && classes.isUsed(type)) continue;
      const wanted = stereotypes?.[0]?.decoratorName ?? (use.decorator === Bean ? 'Configuration' : 'Component');
      report(type, `the class ${stereotypes ? `is no @${wanted}` : 'is no bean'}. Put @${wanted}() on it.`);
    }
  }
  return [...mistakes.values()];
}

/** Every condition composes `@Conditional`, which the user never wrote. */
function written({ decorator, attributes }: UseWithNeeds['use']): string {
  const [condition] = decorator === Conditional ? (attributes as { name?: string }[]) : [];
  return condition?.name?.startsWith('@') ? condition.name : `@${decorator.decoratorName}`;
}

/** The scanned classes and those of the beans. It is asked only about a class that is no component, which is rare. */
class ApplicationClasses {
  #all: Set<AbstractClass> | undefined;
  #subclasses: Map<AbstractClass, AbstractClass[]> | undefined;

  constructor(
    private readonly files: readonly string[],
    private readonly beans: readonly BeanEntry[],
  ) {}

  subclassesOf(type: AbstractClass): readonly AbstractClass[] {
    if (!this.#subclasses) {
      this.#subclasses = new Map();
      for (const each of this.#classes()) {
        for (const ancestor of lineageOf(each)) {
          if (!this.#subclasses.get(ancestor)?.push(each)) this.#subclasses.set(ancestor, [each]);
        }
      }
    }
    return this.#subclasses.get(type) ?? [];
  }

  /** Whether it is a bean, or may become one: a factory can return anything that its code mentions. */
  isUsed(type: AbstractClass): boolean {
    if (this.beans.some((bean) => isClass(bean.type) && lineageOf(bean.type).includes(type))) return true;
    const others = [...this.#classes()].filter((each) => each !== type);
    if (others.some((each) => getAnnotations(each, Import).some(({ attributes }) => attributes.includes(type))))
      return true;
    const mention = new RegExp(`(?<![\\w$])${type.name.replace(/\W/g, '\\$&')}(?![\\w$])`);
    const factories = this.beans.flatMap(({ definition }) => definition.factory ?? []);
    return [...others, ...factories].some((code) => mention.test(Function.prototype.toString.call(code)));
  }

  #classes(): ReadonlySet<AbstractClass> {
    return (this.#all ??= new Set([
      ...this.files.flatMap((file) => declaredClasses().get(file) ?? []),
      ...this.beans.flatMap(({ type }) => (isClass(type) ? [type] : [])),
    ]));
  }
}
