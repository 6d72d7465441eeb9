// What Vernal's own packages share. This entry promises nothing.
export * from './index';
