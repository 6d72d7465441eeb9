import assert from 'node:assert/strict';
import { test } from 'node:test';
import { springBootTest } from '@vernal/test';
import { ProjectApplication } from '../main';
import { Greeter } from './greeter';

test('greets with the configured salutation', async () => {
  await using app = await springBootTest(ProjectApplication, {
    profiles: ['test'],
    properties: { 'greeting.salutation': 'Welcome' },
  });

  assert.equal(app.getBean(Greeter).greet('Ada'), 'Welcome, Ada!');
});
