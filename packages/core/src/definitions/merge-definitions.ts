import type { BeanDefinition } from './bean-definition';

// As in Spring, these describe one bean and not a family, so a child never inherits them.
const OWN_ONLY = [
  'abstract',
  'parent',
  'dependsOn',
  'autowire',
  'primary',
  'fallback',
  'autowireCandidate',
  'synthetic',
] as const;
const KEYED = ['properties', 'lookupMethods', 'replacedMethods'] as const;

/** The child laid over a copy of its parent. Neither is changed. */
export function mergeDefinitions(parent: BeanDefinition, child: BeanDefinition): BeanDefinition {
  const merged: BeanDefinition = { ...parent };
  for (const key of OWN_ONLY) delete merged[key];
  Object.assign(merged, Object.fromEntries(Object.entries(child).filter(([, value]) => value !== undefined)));

  for (const key of KEYED) if (parent[key]) Object.assign(merged, { [key]: { ...parent[key], ...child[key] } });
  // An array's indices are its keys, so positions and names merge alike.
  if (parent.args) merged.args = { ...parent.args, ...child.args };
  if (parent.qualifiers) merged.qualifiers = [...parent.qualifiers, ...(child.qualifiers ?? [])];
  if (parent.customizers) merged.customizers = [...parent.customizers, ...(child.customizers ?? [])];
  return merged;
}
