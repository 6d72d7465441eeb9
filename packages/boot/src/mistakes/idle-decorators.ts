import { Bean, Component, Conditional, findAnnotation, getAnnotations, Import } from '@vernal/context';
import type { AbstractClass, Place } from '@vernal/context';
import { DecoratedFile, isClass, lineageOf, type BeanEntry } from '@vernal/core/internal';
import { AutoConfiguration } from '../autoconfigure/auto-configuration';
import { addCommand } from '../failure/add-command';
import { MANIFEST, type ManifestEntry } from '../manifests/manifest';
import type { Warn } from './mistake';

type UseWithNeeds = DecoratedFile['usesWithNeeds'][number];

/** Warns of decorators in the scanned files that will do nothing: once for each class, and once for each starter. */
export function findIdleDecorators(
  uses: readonly UseWithNeeds[],
  files: readonly string[],
  beans: readonly BeanEntry[],
  manifests: readonly ManifestEntry[],
  warn: Warn,
): void {
  const starters = new Set(manifests.map(({ packageName }) => packageName));
  const classes = new ApplicationClasses(files, beans);
  const mistakes = new Map<unknown, { message: string; place: Place | undefined }>();
  for (const { use, needs } of uses) {
    const { declaringClass: type, place } = use;
    if (!type) continue;
    const isInactive = needs.starter !== undefined && !starters.has(needs.starter);
    if (!isInactive && !needs.stereotypes && use.decorator !== Conditional && classes.isBean(type)) continue;
    const reason = isInactive ? whyInactive(needs.starter) : whyIdle({ use, needs }, type, classes, manifests);
    if (reason === undefined) continue;
    const subject = isInactive ? needs.starter : use.decorator === Conditional ? use : type;
    // What a decorator composes is noted before it, so the one that was written has the last word.
    if (mistakes.has(subject) && mistakes.get(subject)!.place?.line !== place?.line) continue;
    const element = use.member === undefined ? type.name : `${type.name}.${String(use.member)}()`;
    mistakes.set(subject, { place, message: `${written(use)} on ${element} does nothing: ${reason}` });
  }
  for (const { message, place } of mistakes.values()) warn(message, place);
}

function whyInactive(starter: string): string {
  const command = addCommand(starter);
  return `${starter} is not active. ${command ? `Run ${command}, or list` : 'List'} it under "dependencies" in package.json.`;
}

function whyIdle(
  { use: { decorator, member }, needs: { stereotypes } }: UseWithNeeds,
  type: AbstractClass,
  classes: ApplicationClasses,
  manifests: readonly ManifestEntry[],
): string | undefined {
  if (decorator === Conditional) {
    if (member === undefined || findAnnotation(type, Bean, member)) return undefined;
    // The methods of an AnyNestedCondition are there for their conditions.
    if ('accepts' in type.prototype && 'matches' in type.prototype) return undefined;
    return 'only a class or a @Bean method can be left out. Move the method to a class with that condition.';
  }
  if (decorator === Bean && findAnnotation(type, AutoConfiguration)) {
    if (manifests.some(({ exportName }) => exportName === type.name) || classes.isUsed(type)) return undefined;
    return `a scan skips auto-configurations. List the class in ${MANIFEST}, or make it a @Configuration.`;
  }
  const isMarked = (each: AbstractClass): boolean =>
    (stereotypes ?? [Component]).some((stereotype) => findAnnotation(each, stereotype) !== undefined);
  if (isMarked(type) || classes.subclassesOf(type).some(isMarked)) return undefined;
  if (!stereotypes && classes.isUsed(type)) return undefined;
  const wanted = stereotypes?.[0]?.decoratorName ?? (decorator === Bean ? 'Configuration' : 'Component');
  return `the class ${stereotypes ? `is no @${wanted}` : 'is no bean'}. Put @${wanted}() on it.`;
}

/** Every condition composes `@Conditional`, which the user never wrote. */
function written({ decorator, attributes }: UseWithNeeds['use']): string {
  const [condition] = decorator === Conditional ? (attributes as { name?: string }[]) : [];
  return condition?.name?.startsWith('@') ? condition.name : `@${decorator.decoratorName}`;
}

/** The scanned classes and those of the beans. Each index is made when first needed, which for most is never. */
class ApplicationClasses {
  #beanTypes: Set<unknown> | undefined;
  #all: Set<AbstractClass> | undefined;
  #subclasses: Map<AbstractClass, AbstractClass[]> | undefined;

  constructor(
    private readonly files: readonly string[],
    private readonly beans: readonly BeanEntry[],
  ) {}

  isBean(type: AbstractClass): boolean {
    return (this.#beanTypes ??= new Set(this.beans.map((bean) => bean.type))).has(type);
  }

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
      ...this.files.flatMap((file) => DecoratedFile.classesIn(file)),
      ...this.beans.flatMap(({ type }) => (isClass(type) ? [type] : [])),
    ]));
  }
}
