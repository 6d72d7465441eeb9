import { ownAnnotations } from '../metadata/annotation-store';
import type { InjectionPoint } from '../metadata/injection-point';
import { VernalError } from '../errors/vernal-error';
import type { BeanEntry } from '../definitions/bean-entry';
import type { FailedPlan } from './plan';

/** The failure of a point whose emitted type picks no bean. The causes look alike, and each has its own fix. */
export function unknownType(point: InjectionPoint, owner: BeanEntry | undefined): FailedPlan {
  if (!('emittedType' in point)) {
    // One cause covers every parameter, so they are one problem.
    const undecorated = point.owner !== undefined && ownAnnotations(point.owner).length === 0;
    const subject = undecorated || !point.owner ? [point.callee?.origin ?? point.callee] : ['no metadata'];
    return { kind: 'failed', reason: 'missing', subject, explain: () => unexplained(point, undecorated, owner) };
  }
  if (point.emittedType === undefined) return undefinedToken();
  return { kind: 'failed', reason: 'missing', explain: () => erased(point.emittedType) };
}

export function undefinedToken(cause?: unknown): FailedPlan {
  const explain = (): VernalError =>
    new VernalError({
      code: 'IMPORT_CYCLE',
      description: 'A type was still undefined when its user was declared, which is the mark of an import cycle.',
      action:
        'Name it lazily: `@Autowired(() => X) x: Ref<X>`, or `inject: [() => X]`.\n' +
        'Or break the cycle. Importing through an index file often causes one.',
      cause,
    });
  return { kind: 'failed', reason: 'invalid', explain };
}

function unexplained({ owner, member }: InjectionPoint, undecorated: boolean, bean?: BeanEntry): VernalError {
  const problem = (description: string, action: string): VernalError =>
    new VernalError({ code: 'PARAMETER_UNEXPLAINED', description, action });
  if (bean?.definition.place?.file.endsWith('.xml') && (undecorated || !owner)) {
    return problem(
      'The <bean> gives no value for a parameter.',
      'Add a <constructor-arg> for each parameter, with a ref or a value.',
    );
  }
  if (!owner || (undecorated && member !== undefined)) {
    return problem(
      'A factory has a parameter that its `inject` list does not cover.',
      'List a dependency for every parameter: `inject: [First, Second]`.',
    );
  }
  if (undecorated) {
    return problem(
      `${owner.name} has no decorator, so nothing says what its constructor takes.`,
      bean?.type !== undefined && bean.type !== owner
        ? `Give ${bean.type.name} a constructor of its own that calls super(…), or an \`inject\` list.`
        : 'Decorate it with @Component, or register it with `inject: [First, Second]`.',
    );
  }
  return new VernalError({
    code: 'METADATA_MISSING',
    description: 'The compiler emitted no type metadata, and no `inject` list says what to inject.',
    action:
      'Set "experimentalDecorators" and "emitDecoratorMetadata" in tsconfig.json.\n' +
      'esbuild, tsx and standard decorators emit none. There, write @Service({ inject: [First, Second] }) or @Autowired(First).',
  });
}

function erased(type: unknown): VernalError {
  const name = (type as { name?: string }).name ?? 'Object';
  const problem = (description: string, action: string): VernalError =>
    new VernalError({ code: 'TYPE_ERASED', description, action });
  if (type === Array || type === Set || type === Map) {
    return problem(
      `All that is left of the type at run time is ${name}, without the type of its elements.`,
      `Write @Autowired(${type === Map ? 'allByName' : 'all'}(Element)).`,
    );
  }
  if (type === Object || type === Function || type === Promise) {
    return problem(
      `The type was erased to ${name}: it is an interface, a union, or a class imported with \`import type\`.`,
      "For an interface, make `const CLOCK = token<Clock>('clock')` and write @Autowired(CLOCK), or use an abstract class.\n" +
        'For a class, use a plain import; for `X | undefined`, @Autowired(optional(X)).\n' +
        'If it is a class with a plain import, an import cycle hid it: write `@Autowired(() => X) x: Ref<X>`.',
    );
  }
  return problem(
    `A ${name.toLowerCase()} does not say which value is meant.`,
    "Write @Value('${some.property}'), or @Autowired with a token.",
  );
}
