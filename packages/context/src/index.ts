export * from '@vernal/core';
