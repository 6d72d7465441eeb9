import type { ApplicationContext } from '@vernal/boot';
import { adviseOnMissingBeans, type Missing } from '../start/missing-bean-advice';

export const PLACEHOLDER_FIXES = [
  "Give it to the runner, with withPropertyValues('name=value'). It reads no file or variable unless it is told to.",
];

export function adviseAsRunner(context: ApplicationContext): void {
  const reason = 'A context runner scans nothing, and loads no starter.';
  // The context sets its own advice as its refresh begins.
  context.addBeanFactoryPostProcessor({
    postProcessBeanFactory: () => adviseOnMissingBeans(context, reason, waysToSupply),
  });
}

function waysToSupply({ className, isComponent }: Missing): string[] {
  if (isComponent) return [`Add withBean(${className}), or withBean(${className}, standIn).`];
  return [
    "Add the class that provides it: withConfiguration(…) for a starter's, withUserConfiguration(…) for your own.",
    `Or give a stand-in, with withBean(${className ?? '…'}, standIn).`,
  ];
}
