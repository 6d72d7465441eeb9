import fs from 'node:fs';
import path from 'node:path';
import { project, vernal } from '../project.fixture';
import { SHOP } from '../settings/shop.fixture';

// What an editor makes of the schema is shown in e2e/editor.

const read = (dir: string) => fs.readFileSync(path.join(dir, 'application.schema.json'), 'utf8');

it("describes the application's and its starters' properties, even while the configuration is wrong", async () => {
  const dir = project(
    { ...SHOP, 'resources/application.yml': 'shop.max-items: many' },
    { uses: ['boot', 'starter-web'], others: ['mail-starter'] },
  );
  const { status, output } = await vernal(dir, 'schema');
  const { definitions, properties } = JSON.parse(read(dir));

  expect([status, output]).toEqual([0, expect.stringContaining('$schema=../application.schema.json')]);
  expect(definitions).toMatchObject({
    'shop.max-items': { default: 10, description: 'The most that one basket holds.\n\nDefault: 10' },
    'shop.open': { description: expect.stringContaining('Inherited.') },
    'shop.timeout': { default: '5s' },
    'shop.mode': { anyOf: [{ enum: ['eat-in', 'take-away'] }, {}] },
    'shop.colour': { anyOf: [{ enum: ['red', 'green'] }, {}] },
    'shop.branches._item.city': { description: 'Where it is.' },
    'shop.mail.host': { default: 'localhost', description: expect.stringContaining('Its host.') },
    'shop.motto': {},
    'live.phone': { description: 'Whom to call.\n\nRequired.', type: expect.arrayContaining(['string']) },
    'live.rings': { default: 3 },
    'pool.size': { default: 4 },
    'post.folder': { default: 'outbox', description: expect.stringContaining('Where letters go.') },
    'server.port': { default: 8080 },
    'spring.profiles.active': { description: expect.stringContaining('active profiles') },
  });
  expect(Object.keys(properties)).not.toContain('spring.datasource');
  expect(read(dir)).not.toContain('hunter2');
  expect(definitions['shop.home']).not.toHaveProperty('default');
});

it("leaves someone else's file of that name alone", async () => {
  const dir = project({ 'application.schema.json': '{}' });

  expect([(await vernal(dir, 'schema')).output, read(dir)]).toEqual([
    expect.stringContaining('SCHEMA_FILE_FOREIGN'),
    '{}',
  ]);
});
