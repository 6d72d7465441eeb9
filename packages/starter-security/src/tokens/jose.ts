let library: typeof import('jose') | undefined;

/** It is loaded at the first token. */
export const jose = (): typeof import('jose') => (library ??= require('jose') as typeof import('jose'));
