import { VernalError } from '@vernal/context';
import { failureReport } from './failure-report';

function reportOf(file: string) {
  const cause = Object.assign(new Error('syntax error'), { stack: `Error: syntax error\n    at exec (${file}:1:1)` });
  const description = 'The script failed: syntax error';
  return failureReport(new VernalError({ code: 'MIGRATION_FAILED', description, action: 'Correct it.', cause }));
}

it("shows the stack of a quoted cause only if it passes through the application's code", () => {
  expect(reportOf('/shop/node_modules/driver/index.js')).toMatch(/Correct it\.$/);
  expect(reportOf('/shop/dist/seed.js')).toContain('at exec (/shop/dist/seed.js:1:1)');
});
