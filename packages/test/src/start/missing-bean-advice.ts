import type { ApplicationContext, Problem } from '@vernal/boot';
import { Container } from '@vernal/core/internal';

/** What is missing, as far as the application's own advice has found out. */
export interface Missing {
  /** Unless a name or a token was asked for. */
  readonly className: string | undefined;
  /** The class is decorated as a component, so it would be a bean if it had been registered. */
  readonly isComponent: boolean;
}

/**
 * In a context that a test has narrowed, that is why a bean is missing, and the usual advice would be to change the
 * application. What a condition has left out keeps its own report.
 */
export function adviseOnMissingBeans(
  context: ApplicationContext,
  reason: string,
  fixes: (missing: Missing) => readonly string[],
): void {
  const container = Container.of(context.getBeanFactory());
  const adviseAsUsual = container.host.adviseOnMissingBean;
  container.beHosted({
    adviseOnMissingBean(wanted): Partial<Problem> | undefined {
      const usual = adviseAsUsual(wanted);
      const detail = (wantedLabel: string): string | undefined =>
        usual?.details?.find(([label]) => label === wantedLabel)?.[1];
      if (detail('Left out')) return usual;
      const declared = detail('Declared')?.replace(/, but .*/, '');
      const isClass = declared !== undefined || usual?.code === 'BEAN_NOT_DECORATED';
      return {
        ...(usual?.code && { code: usual.code }),
        details: [
          ['Declared', declared],
          ['Context', reason],
        ],
        action: fixes({ className: isClass ? wanted.type!.name : undefined, isComponent: declared !== undefined }).join(
          '\n',
        ),
      };
    },
  });
}
