import { describeChain, describeSubject, type BeanSubject } from './bean-errors';
import { describePlace } from './place';
import { messageOf, MultipleProblemsError, VernalError, type Problem } from './vernal-error';

/** A bean could not be made. It is thrown once, for the bean that failed, and lists the beans that were waiting for it. */
export class BeanCreationError extends VernalError {
  readonly beanName: string;
  /** The names of the beans that led to it, the failed one last. */
  readonly chain!: readonly string[];

  /** `chain` ends with the bean that failed. */
  constructor(chain: readonly BeanSubject[], problem: Omit<Problem, 'code'> & { readonly code?: string }) {
    const bean = chain.at(-1)!;
    super({ code: 'BEAN_CREATION_FAILED', place: bean.place, ...problem });
    this.beanName = bean.name;
    Object.defineProperty(this, 'chain', { value: chain.map(({ name }) => name) });
  }
}

/** Attributes what was thrown to the bean being made, unless it already belongs to one. */
export function creationFailure(chain: () => readonly BeanSubject[], phase: string, cause: unknown): BeanCreationError {
  if (cause instanceof BeanCreationError) return cause;
  const beans = chain();
  const known = cause instanceof VernalError ? cause : undefined;
  return new BeanCreationError(beans, {
    description: `${beans.at(-1)!.label} failed in ${phase}: ${known?.description ?? messageOf(cause)}`,
    details: [
      ...(known?.details ?? []),
      // The error's own place is the bean's, and the cause may point into a config file.
      ['Origin', known?.place && describePlace(known.place)],
      [
        'Problems',
        known instanceof MultipleProblemsError ? known.errors.map(({ message }) => message).join('\n\n') : undefined,
      ],
      ['Needed by', beans.length > 1 ? describeChain(beans) : undefined],
    ],
    action: known?.action ?? (readsFieldTooEarly(phase, cause) ? FIELDS_COME_LATER : undefined),
    cause,
  });
}

const FIELDS_COME_LATER =
  'A field with @Autowired or @Value is set after the constructor.\nIf that is what it read, take it as a parameter, or move the code to a @PostConstruct method.';

function readsFieldTooEarly(phase: string, cause: unknown): boolean {
  return phase === 'its constructor' && messageOf(cause).startsWith('Cannot read properties of undefined');
}

/** One place where a dependency is asked for: the beans that lead there, and the parameter or field. */
export interface Demand {
  readonly chain: readonly BeanSubject[];
  readonly point: string;
}

/** A bean's dependency cannot be supplied. The code is that of the `cause`, which says why. */
export class UnsatisfiedDependencyError extends BeanCreationError {
  readonly injectionPoint: string;

  constructor(cause: VernalError, demands: readonly Demand[]) {
    const shown = demands.slice(0, 5).map(({ chain, point }) => {
      const leading = chain.length > 1 ? `${describeChain(chain.slice(0, -1))} -> ` : '';
      return `${leading}${describeSubject(chain.at(-1)!)}\n  at ${point}`;
    });
    if (demands.length > shown.length) shown.push(`and ${demands.length - shown.length} more`);
    super(demands[0]!.chain, {
      code: cause.code,
      description: cause.description,
      details: [['Needed by', shown.join('\n')], ...cause.details],
      place: cause.place,
      action: cause.action,
      cause,
    });
    this.injectionPoint = demands[0]!.point;
  }
}

/** A bean was needed while it was being made, and could not be handed out half-built. */
export class BeanCurrentlyInCreationError extends BeanCreationError {}

/** The factory is destroying its singletons, and makes no new ones. */
export class BeanCreationNotAllowedError extends BeanCreationError {
  constructor(chain: readonly BeanSubject[]) {
    super(chain, {
      code: 'BEAN_CREATION_NOT_ALLOWED',
      description: `${chain.at(-1)!.label} cannot be created during shutdown.`,
      action: 'Inject it into the bean that needs it, so that it exists by then and is destroyed later.',
    });
  }
}

/** A scoped bean was used where its scope has nothing current. */
export class ScopeNotActiveError extends BeanCreationError {
  constructor(chain: readonly BeanSubject[], scope: string, cause: unknown) {
    const reason = cause instanceof VernalError ? cause.description : messageOf(cause);
    const user = chain.at(-2);
    super(chain, {
      code: 'SCOPE_NOT_ACTIVE',
      description: `${chain.at(-1)!.label} lives in the scope "${scope}", which is not active here: ${reason}`,
      details: [
        ['Needed by', user && describeChain(chain)],
        ['Used in', user && `the set-up of ${describeSubject(user)}`],
      ],
      action:
        'Use it only within that scope, and so not in a constructor, a @PostConstruct method or work that outlasts it.\n' +
        'A longer-lived bean can hold it through a scoped proxy or a provider().',
      cause,
    });
  }
}

/** Required properties of a bean were left without a value. */
export class BeanInitializationError extends BeanCreationError {
  constructor(
    chain: readonly BeanSubject[],
    readonly properties: readonly string[],
  ) {
    super(chain, {
      code: 'BEAN_PROPERTY_REQUIRED',
      description: `${chain.at(-1)!.label} has no value for ${properties.join(', ')}.`,
      action: "Set each one in the definition's properties, or inject it.",
    });
  }
}
