import type { AbstractClass } from './class';
import type { Annotation, AnnotationType } from './annotation';

/** What a decorator needs to have any effect, beside a bean to be on. Boot warns of a scanned use that lacks it. */
export interface DecoratorNeeds {
  /** The package that acts on it, which must be among the application's dependencies. */
  readonly starter?: string;
  /** The class must carry one of these. The warning suggests the first. */
  readonly stereotypes?: readonly AnnotationType[];
}

/** A use of a decorator that has needs. A standard member decorator knows its class only once that has been read. */
export interface UseWithNeeds {
  readonly use: Omit<Annotation, 'declaringClass'> & { readonly declaringClass: AbstractClass | undefined };
  readonly needs: DecoratorNeeds;
}
