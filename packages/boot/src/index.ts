export * from '@vernal/context';
