import assert from 'node:assert/strict';
import { test } from 'node:test';
import { springBootTest } from '@vernal/test';
import { ProjectApplication } from '../main';
import { Visits } from './visits';

test('counts the visits of each visitor', async () => {
  await using app = await springBootTest(ProjectApplication, { profiles: ['test'] });
  const visits = app.getBean(Visits);

  assert.equal(await visits.record('Ada'), 1);
  assert.equal(await visits.record('Alan'), 1);
  assert.equal(await visits.record('Ada'), 2);
});
