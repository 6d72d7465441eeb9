import { isBuiltin } from 'node:module';
import { VernalError } from '@vernal/core';

const TAKEN = ['node_modules', 'favicon.ico', 'typescript'];

/** The name must do for npm, for a file and for a class. */
export function checkProjectName(name: string): void {
  const isWellFormed = /^[a-z\d][a-z\d._-]{0,213}$/.test(name);
  if (isWellFormed && !TAKEN.includes(name) && !isBuiltin(name)) return;
  const tidied = name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, 40)
    .replace(/^-|-$/g, '');
  throw new VernalError({
    code: 'PROJECT_NAME_INVALID',
    description: `"${name}" cannot be the name of a project${isWellFormed ? ', since Node or npm has a use for it' : ''}.`,
    action: isWellFormed
      ? `Choose another, such as my-${name}.`
      : `Use lower-case letters, digits and hyphens, as in ${tidied || 'shop'}.`,
  });
}

/** `corner-shop` gives `CornerShopApplication`. */
export function mainClassName(name: string): string {
  const words = name.replace(/^[^a-z]+/, '').split(/[._-]+/);
  const stem = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  // The entry file imports classes of these names.
  return `${/^Spring(Boot)?$/.test(stem) ? `My${stem}` : stem}Application`;
}
