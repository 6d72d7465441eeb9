import assert from 'node:assert/strict';
import { test } from 'node:test';
import { springBootTest } from '@vernal/test';
import { ProjectApplication } from '../main';

test('answers with a greeting', async () => {
  await using app = await springBootTest(ProjectApplication, { profiles: ['test'] });

  assert.deepEqual(await app.json('/greetings/Ada'), { message: 'Hello, Ada!' });
});
