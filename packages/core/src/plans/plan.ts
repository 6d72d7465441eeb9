import type { ValueType } from '../metadata/value-type';
import type { BeanEntry } from '../definitions/bean-entry';
import type { InjectedMember } from '../metadata/class-model';
import { describePoint, type InjectionPoint } from '../metadata/injection-point';
import type { CompiledValue } from './value-resolver';
import type { RingLink } from '../errors/cycle-errors';
import type { VernalError } from '../errors/vernal-error';
import type { Token } from '../metadata/token';

/** How a dependency will be met. Planning creates nothing, so the wiring check and creation read the same plans. */
export type Plan =
  | BeanPlan
  | BeansPlan
  | ValuePlan
  | FailedPlan
  | { readonly kind: 'absent' }
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'structure'; readonly parts: readonly Plan[]; build(values: unknown[]): unknown }
  | { readonly kind: 'lazy'; readonly plan: Plan; readonly type: Token | undefined }
  | ProviderPlan;

export interface BeanPlan {
  readonly kind: 'bean';
  readonly entry: BeanEntry;
  /** A `FactoryBean` itself, and not its product. */
  readonly itself: boolean;
  /** A null bean is acceptable. */
  readonly optional: boolean;
  /** Set when the bean was chosen by name, so that its type is still to be checked. */
  readonly requiredType?: ValueType | Token;
  /** What was asked for and could not be heeded. */
  readonly warning?: string;
}

export interface BeansPlan {
  readonly kind: 'beans';
  /** Set where these are meant to be all the beans of a type. */
  readonly allOf?: Token;
  readonly entries: readonly BeanEntry[];
  readonly parts: readonly Plan[];
  readonly byName: boolean;
}

export interface ProviderPlan {
  readonly kind: 'provider';
  plan(): Plan;
  /** For all the matches, and not the one that wins. */
  every(): Plan;
}

export interface ValuePlan {
  readonly kind: 'value';
  readonly text: string;
  readonly compiled: CompiledValue;
  readonly parts: readonly Plan[];
  readonly type: ValueType | undefined;
}

export interface FailedPlan {
  readonly kind: 'failed';
  /** `missing` lets a parameter keep its default. */
  readonly reason: 'missing' | 'ambiguous' | 'invalid';
  /** Failures with equal subjects are one problem. */
  readonly subject?: readonly unknown[];
  /** Finding near matches is slow, so the error is made only when it is shown. */
  explain(): VernalError;
}

export const ABSENT: Plan = { kind: 'absent' };

export function invalid(error: VernalError): FailedPlan {
  return { kind: 'failed', reason: 'invalid', explain: () => error };
}

/** A dependency of one bean, with its plan. */
export interface Need {
  readonly kind: RingLink['kind'];
  readonly point: InjectionPoint | undefined;
  readonly plan: Plan;
}

export interface MemberNeeds {
  readonly member: InjectedMember;
  readonly needs: readonly Need[];
}

export function describeNeed(need: Need | undefined): string {
  if (need?.point) return describePoint(need.point);
  if (need?.kind === 'depends-on') return 'its depends-on';
  return need?.kind === 'factory bean' ? 'its factory bean' : 'a lookup in its own code';
}

export function ringLink(bean: BeanEntry, need: Need | undefined): RingLink {
  return { bean, kind: need?.kind ?? 'lookup', through: describeNeed(need) };
}
