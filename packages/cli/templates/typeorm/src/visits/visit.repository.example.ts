import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dataJpaTest } from '@vernal/test';
import { ProjectApplication } from '../main';
import { VisitRepository } from './visit.repository';

test('finds the visits of one visitor', async () => {
  await using app = await dataJpaTest(ProjectApplication, { profiles: ['test'] });
  const visits = app.getBean(VisitRepository);
  await visits.save([{ name: 'Ada' }, { name: 'Alan' }, { name: 'Ada' }]);

  assert.equal((await visits.findByName('Ada')).length, 2);
});
