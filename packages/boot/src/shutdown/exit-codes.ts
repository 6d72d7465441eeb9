import { ApplicationEvent, sortByOrder, type ApplicationContext } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { callMethod, hasMethod, isStandIn, type BeanEntry, type Container } from '@vernal/core/internal';
import { causeChain } from '../failure/failure-analyzer';

/** Gives an exit code: as a bean, to `SpringApplication.exit`; as an error, to the start that it stops. */
export interface ExitCodeGenerator {
  /** Only `SpringApplication.exit` waits for a promise. */
  getExitCode(): number | Promise<number>;
}

/** A bean that gives the exit code for an error that a runner threw, or 0 to leave that to others. */
export abstract class ExitCodeExceptionMapper {
  declare private readonly extendExitCodeExceptionMapper: never;

  abstract getExitCode(error: unknown): number;
}

/** The application is about to end with a code other than 0. */
export class ExitCodeEvent extends ApplicationEvent<ApplicationContext> {
  constructor(
    context: ApplicationContext,
    readonly exitCode: number,
  ) {
    super(context);
  }
}

/** The first code other than 0, from the given generators and then from the beans, in `@Order`. */
export async function generateExitCode(
  context: ApplicationContext,
  given: readonly (ExitCodeGenerator | ExitCodeGenerator['getExitCode'])[],
): Promise<number> {
  const { container, loggers } = partsOf(context);
  const generators = [
    ...given.map((generator) => (typeof generator === 'function' ? { getExitCode: generator } : generator)),
    ...generatorBeans(container),
  ];
  let code = 0;
  try {
    for (const generator of generators) if (!code) code = await generator.getExitCode();
  } catch (error) {
    loggers.getLogger('vernal.boot').error('An exit code generator failed, so the exit code is 1', error);
    code = 1;
  }
  return code ? announce(context, code) : 0;
}

function generatorBeans({ registry, singletons }: Pick<Container, 'registry' | 'singletons'>): ExitCodeGenerator[] {
  const beanOf = (entry: BeanEntry): ExitCodeGenerator => singletons.instanceOf(entry) as ExitCodeGenerator;
  const generates = (entry: BeanEntry): boolean =>
    !isStandIn(beanOf(entry)) &&
    hasMethod(beanOf(entry), 'getExitCode') &&
    !entry.tokens.includes(ExitCodeExceptionMapper);
  return sortByOrder(registry.entries().filter(generates), beanOf, ({ definition }) => definition.order).map(beanOf);
}

export async function exitCodeOfFailure(error: unknown, context: ApplicationContext | undefined): Promise<number> {
  const chain = causeChain(error);
  const mappers = context?.isActive() ? sortByOrder([...context.getBeansOfType(ExitCodeExceptionMapper).values()]) : [];
  const codes = [
    // The innermost is what the application threw.
    ...mappers.flatMap((mapper) => chain.toReversed().map((link) => mapper.getExitCode(link))),
    ...chain.filter((link) => hasMethod(link, 'getExitCode')).map((link) => callMethod(link, 'getExitCode') as number),
  ];
  const code = codes.find(Boolean);
  // `process.exit` throws at anything but an integer, and the system keeps only the lowest byte.
  if (code === undefined || !Number.isInteger(code) || code % 256 === 0) return 1;
  return context?.isActive() ? announce(context, code) : code;
}

async function announce(context: ApplicationContext, code: number): Promise<number> {
  await context.publishEvent(new ExitCodeEvent(context, code));
  return code;
}
