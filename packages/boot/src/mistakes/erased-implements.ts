import type { AbstractClass } from '@vernal/core';
import { hasMethod, isClass, lineageOf, ownAnnotations, type Container } from '@vernal/core/internal';
import type { Warn } from './mistake';

/** Types that a class can implement without a word from the compiler, and whose absence a default covers up. */
const EXTENSION_POINTS = [
  { name: 'UserDetailsService', starter: '@vernal/starter-security', methods: ['loadUserByUsername'] },
  { name: 'PasswordEncoder', starter: '@vernal/starter-security', methods: ['encode', 'matches'] },
  { name: 'TypeOrmCustomizer', starter: '@vernal/starter-typeorm', methods: ['customize'] },
];

/** No bean is given a controller, and its handlers may have any name. */
const isController = (type: AbstractClass): boolean =>
  lineageOf(type).some((each) =>
    ownAnnotations(each).some(({ decorator }) => decorator.decoratorName === 'Controller'),
  );

/** Warns of beans that have the methods of such a type and are of none, and that no other bean has been given. */
export function findErasedImplements(
  { registry, graph }: Pick<Container, 'registry' | 'graph'>,
  starters: ReadonlySet<string>,
  warn: Warn,
): void {
  for (const { name, methods } of EXTENSION_POINTS.filter(({ starter }) => starters.has(starter))) {
    for (const entry of registry.entries()) {
      const { type, tokens, place } = entry;
      if (!isClass(type) || tokens.length > 1 || !methods.every((method) => hasMethod(type.prototype, method)))
        continue;
      if (type.name === name || isController(type) || graph.dependentsOf(entry).size > 0) continue;
      const message = `${type.name} looks like a ${name}, and is not used as one: \`implements\` leaves nothing at run time. Write \`extends ${name}\`.`;
      warn(message, place);
    }
  }
}
