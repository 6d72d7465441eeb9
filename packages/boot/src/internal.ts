// What Vernal's own packages share. This entry promises nothing.
export * from './index';

export { DefaultLoggingSystem, usesColour } from './logging/default-logging-system';
export { isSwitchedOn } from './logging/level-properties';
export { printable } from './logging/printable';
export { writeToStandardOutput } from './logging/standard-output';
