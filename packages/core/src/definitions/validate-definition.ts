import { BeanDefinitionStoreError } from '../errors/definition-errors';
import { isClass } from '../metadata/class';
import { isToken } from '../metadata/token';
import type { BeanDefinition } from './bean-definition';

const LISTS = ['inject', 'implements', 'dependsOn', 'qualifiers', 'customizers'] as const;

/** Refuses at once what no later edit is meant to mend. Callers in plain JavaScript have no compiler to tell them. */
export function validateDefinition(name: string, definition: BeanDefinition): void {
  const flaw = flawOf(name, definition);
  if (!flaw) return;
  const [description, action] = flaw;
  throw new BeanDefinitionStoreError(name, { description, action, place: definition?.place });
}

function flawOf(name: string, definition: BeanDefinition): [description: string, action: string] | undefined {
  if (typeof name !== 'string' || name === '' || name.startsWith('&')) {
    return [
      `${JSON.stringify(name)} cannot be the name of a bean.`,
      'Give it a name that is not empty and does not start with "&".',
    ];
  }
  if (typeof definition !== 'object' || definition === null) {
    return [`The definition of "${name}" is not an object.`, 'Pass one such as { beanClass: Mailer }.'];
  }
  const { beanClass, type, factory } = definition;
  if (beanClass !== undefined && !isClass(beanClass)) {
    return [`The beanClass of "${name}" is not a class.`, 'Pass the class itself, or a function as `factory`.'];
  }
  if (type !== undefined && !isToken(type))
    return [`The type of "${name}" is not a token.`, 'Pass a class or a token().'];
  if (factory !== undefined && typeof factory !== 'function') {
    return [`The factory of "${name}" is not a function.`, 'Write `factory: () => value`, or call registerSingleton.'];
  }
  const list = LISTS.find((key) => definition[key] !== undefined && !Array.isArray(definition[key]));
  if (list) return [`The ${list} of "${name}" is not a list.`, `Write \`${list}: [first, second]\`.`];
  if (definition.implements?.every(isToken) === false) {
    return [
      `"${name}" implements something that is not a token.`,
      'Pass classes and token()s. If it is one, an import cycle has left it undefined.',
    ];
  }
  return undefined;
}
