import fs from 'node:fs';
import path from 'node:path';
import { application, run, workspace } from '#testing/application';
import { scratchFolder } from '#testing/scratch';

const FILES = {
  'src/main.ts': `import { Component, SpringApplication, SpringBootApplication } from '@vernal/boot'; import { Cart } from './cart';
    @SpringBootApplication() class App {} @Component() class Driver {}
    void SpringApplication.run(App).then((c) => console.log('>', c.getBean(Cart).axle.constructor.name, c.containsBean('driver')));`,
  'src/axle.ts': `import { Service } from '@vernal/boot'; @Service() export class Axle {}`,
  'src/cart.ts': `import { Service } from '@vernal/boot'; import { Axle } from './axle'; @Service() export class Cart { constructor(readonly axle: Axle) {} }`,
  'src/wheel.ts': `import { Service } from '@vernal/boot'; import { Axle } from './axle'; @Service() export class Wheel { constructor(readonly axle: Axle) {} }`,
};
const env = { NODE_PATH: path.join(workspace, 'node_modules/.pnpm/node_modules') };

/** As a deployment has it: real copies of the packages, behind a link to the current release. */
function linkedRelease() {
  const release = application(FILES, { uses: ['boot', 'aop'] });
  fs.rmSync(path.join(release, 'node_modules'), { recursive: true });
  for (const name of ['core', 'context', 'boot', 'aop']) {
    for (const part of ['package.json', 'dist', ...(name === 'aop' ? ['META-INF'] : [])])
      fs.cpSync(path.join(workspace, 'packages', name, part), path.join(release, 'node_modules/@vernal', name, part), {
        recursive: true,
      });
  }
  const current = path.join(scratchFolder(), 'current');
  fs.symlinkSync(release, current, 'junction');
  return current;
}

test('an application behind a link starts, whichever links Node keeps', async () => {
  const current = linkedRelease();
  const launches = [
    {},
    { nodeArgs: ['--preserve-symlinks'] },
    { nodeArgs: ['--preserve-symlinks-main'] },
    { nodeArgs: ['--preserve-symlinks', '--preserve-symlinks-main'] },
    { env: { ...env, NODE_OPTIONS: '--preserve-symlinks --preserve-symlinks-main' } },
    { env: { ...env, NODE_PRESERVE_SYMLINKS: '1' }, nodeArgs: ['--preserve-symlinks-main'] },
  ];
  for (const launch of launches) {
    const { said, output } = await run(current, { env, ...launch });
    expect([launch, said.length > 0 ? said : output]).toEqual([launch, ['Axle true']]);
  }
});

test('a package that Node loads through two links is explained', async () => {
  const { status, output } = await run(application(FILES), { env, nodeArgs: ['--preserve-symlinks'] });
  expect([status, output]).toEqual([1, expect.stringContaining('links to one folder')]);
});
