import { createDecorator, type BeanDefinition } from '@vernal/core';

const on = ['class', 'method'] as const;

/** How long a bean lives: `singleton`, `prototype` or a registered scope. With `proxy`, longer-lived beans can inject it. */
export const Scope = createDecorator({
  name: 'Scope',
  on,
  attributes: (
    scope: string,
    { proxy }: { readonly proxy?: boolean } = {},
  ): Pick<BeanDefinition, 'scope' | 'scopedProxy'> => ({
    scope,
    scopedProxy: proxy,
  }),
});

/** Wins when several beans match. */
export const Primary = createDecorator({ name: 'Primary', on });

/** Gives way when one other bean matches that is no fallback. */
export const Fallback = createDecorator({ name: 'Fallback', on });

/** When several beans match and none is primary, the lowest priority wins. */
export const Priority = createDecorator({ name: 'Priority', on, attributes: (priority: number): number => priority });

/** Names beans to create before this one and to destroy after it, though it does not inject them. */
export const DependsOn = createDecorator({
  name: 'DependsOn',
  on,
  attributes: (...names: (string | readonly string[])[]): readonly string[] => names.flat(),
});

/** `infrastructure` marks a starter's own machinery, which is neither advised nor made lazy. */
export const Role = createDecorator({
  name: 'Role',
  on,
  attributes: (role: NonNullable<BeanDefinition['role']>): BeanDefinition['role'] => role,
});
