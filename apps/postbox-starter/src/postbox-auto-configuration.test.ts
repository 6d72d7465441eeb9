import fs from 'node:fs';
import path from 'node:path';
import { ApplicationContextRunner } from '@vernal/test';
import { scratchFolder } from '#testing/scratch';
import { Postbox, PostboxAutoConfiguration } from './index';

const runner = new ApplicationContextRunner().withConfiguration(PostboxAutoConfiguration);

test('by default, letters are written to the folder', async () => {
  const folder = path.join(scratchFolder(), 'outbox');
  await runner
    .withPropertyValues({ 'postbox.folder': folder })
    .run((context) => context.getBean(Postbox).send({ to: 'Ada', text: 'Hello' }));
  expect(fs.readdirSync(folder)).toHaveLength(1);
});

test("the application's own postbox takes its place", async () => {
  const own = { send: async () => {} };
  await runner.withBean(Postbox, own).run((context) => expect(context.getBean(Postbox)).toBe(own));
});

test('it can be switched off', async () => {
  await runner
    .withPropertyValues('postbox.enabled=false')
    .run((context) => expect(context.getBeanNamesForType(Postbox)).toEqual([]));
});

test('a bad setting stops the start', async () => {
  expect((await runner.withPropertyValues('postbox.enabled=perhaps').runAndFail()).message).toContain(
    'postbox.enabled',
  );
});
