import type { AbstractClass, Annotation, AnnotationType, Place, Token } from '@vernal/core';
import { emitted, identifiesBean, ownAnnotations } from '@vernal/core/internal';
import { Bean } from './bean';

/** The decorators on one class, or on one `@Bean` method. Conditions, import selectors and scan filters are given one. */
export class AnnotationMetadata {
  readonly #annotations: readonly Annotation[];

  constructor(
    /** The class, or the one that declares the method. */
    readonly type: AbstractClass,
    readonly methodName?: string,
    readonly isStatic = false,
  ) {
    this.#annotations = ownAnnotations(type).filter((use) =>
      methodName === undefined
        ? use.target === 'class'
        : use.target === 'method' && use.member === methodName && use.isStatic === isStatic,
    );
  }

  /** `Storage`, or `Storage.pool()`. */
  get name(): string {
    return this.methodName === undefined ? this.type.name : `${this.type.name}.${this.methodName}()`;
  }

  get place(): Place | undefined {
    return this.#annotations[0]?.place;
  }

  /** The type of the bean that it stands for, as far as that is declared. */
  get beanType(): Token | undefined {
    return this.methodName === undefined ? this.type : (this.getAnnotation(Bean)?.type ?? this.returnType);
  }

  /** The class that the compiler recorded as the method's result. */
  get returnType(): AbstractClass | undefined {
    if (this.methodName === undefined) return undefined;
    const type = emitted('design:returntype', this.type, this.methodName, this.isStatic);
    return identifiesBean(type) ? type : undefined;
  }

  /** A decorator that another one composes counts as present. */
  hasAnnotation(decorator: AnnotationType): boolean {
    return this.#annotations.some((use) => use.decorator === decorator);
  }

  /** The attributes of the topmost use. One that is written outranks one that another decorator composes. */
  getAnnotation<A>(decorator: AnnotationType<A>): A | undefined {
    const uses = this.#annotations.filter((use) => use.decorator === decorator);
    return uses.sort((a, b) => a.depth - b.depth)[0]?.attributes as A | undefined;
  }

  /** The attributes of every use, from the top down. */
  getAnnotations<A>(decorator: AnnotationType<A>): A[] {
    return this.#annotations.filter((use) => use.decorator === decorator).map((use) => use.attributes as A);
  }
}
