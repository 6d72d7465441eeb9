import { describeSubject, type BeanSubject } from './bean-errors';
import { BeanCurrentlyInCreationError } from './creation-errors';

/** A bean of a ring, and how it needs the next one. */
export interface RingLink {
  readonly bean: BeanSubject;
  readonly through: string;
  readonly kind: 'parameter' | 'member' | 'depends-on' | 'factory bean' | 'lookup';
}

const LONGEST_DRAWN = 12;

export function cycleError(ring: readonly RingLink[], cyclesAllowed: boolean): BeanCurrentlyInCreationError {
  const beans = ring.map(({ bean }) => bean);
  const onlyDependsOn = ring.every(({ kind }) => kind === 'depends-on');
  const cut = ring.findLastIndex(({ kind }) => kind === 'parameter' || kind === 'member');
  const next = beans[(cut + 1) % ring.length]!;
  const lazily = `Make the edge from ${beans[cut]?.label} to ${next.label} lazy: at ${ring[cut]?.through}, add @Lazy or wrap the dependency in lazy().`;
  const advice = [
    cut < 0 ? 'Remove one of these edges.' : `${lazily}\nOr move what they share into a bean of its own.`,
    ring.some(({ kind }) => kind === 'factory bean') && 'A static @Bean method does not need its class to be ready.',
    !cyclesAllowed && 'Cycles through fields are switched off (spring.main.allow-circular-references).',
  ];
  return new BeanCurrentlyInCreationError([...beans, beans[0]!], {
    code: 'BEAN_CYCLE',
    description: `${ring.length === 1 ? `${beans[0]!.label} needs itself` : `${ring.length} beans need each other`}${onlyDependsOn ? ' through a circular depends-on' : ', in a cycle that cannot be built'}.`,
    details: [['Cycle', draw(ring)]],
    place: undefined,
    action: advice.filter(Boolean).join('\n'),
  });
}

function draw(ring: readonly RingLink[]): string {
  const lines = ring
    .slice(0, LONGEST_DRAWN)
    .flatMap(({ bean, through }, i) => [`${i === 0 ? '┌─>' : '│  '} ${describeSubject(bean)}`, `│     ↓ ${through}`]);
  if (ring.length > LONGEST_DRAWN) lines.push(`│   (${ring.length - LONGEST_DRAWN} more)`);
  return [...lines, '└─────┘'].join('\n');
}

export function rawInjectionError(
  chain: readonly BeanSubject[],
  holders: readonly BeanSubject[],
): BeanCurrentlyInCreationError {
  return new BeanCurrentlyInCreationError(chain, {
    code: 'BEAN_REPLACED_IN_CYCLE',
    description: `A post-processor replaced ${chain.at(-1)!.label} after a cycle had handed out its raw version.`,
    details: [['Held by', holders.map(describeSubject).join('\n')]],
    action:
      'Make the replacement in getEarlyBeanReference too, or break the cycle with lazy().\n' +
      'To let them keep the raw version, set allowRawInjectionDespiteWrapping.',
  });
}
