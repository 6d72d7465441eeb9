import fs from 'node:fs';
import path from 'node:path';
import { workspace } from '#testing/application';
import { scratchFolder } from '#testing/scratch';
import { project, vernal } from '../../packages/cli/src/project.fixture';
import { STARTERS } from '../../packages/cli/src/scaffolding/starters';
import { SHOP } from '../../packages/cli/src/settings/shop.fixture';
import { languageServer } from './language-server';

type Editor = Awaited<ReturnType<typeof languageServer>>;

describe("with an application's schema, the editor", () => {
  let editor: Editor;

  beforeAll(async () => {
    const dir = project(SHOP, { uses: ['boot', 'starter-web', 'starter-actuator'], others: ['mail-starter'] });
    const { output } = await vernal(dir, 'schema');
    editor = await languageServer(dir, `${/# yaml-language-server.*/.exec(output)![0]}\n`);
  });
  afterAll(() => editor.stop());

  it.each([
    ['sho|', ['shop', 'shop.max-items', 'post.folder']],
    ['shop:\n  |', ['max-items', 'mail', 'mail.host', 'motto']],
    ['management.endpoints:\n  web.exposure:\n    |', ['include', 'exclude']],
    ['shop.branches:\n  - |', ['city', 'tills']],
    ['shop.outlets.north:\n  |', ['city', 'tills']],
    ['shop.mode: |', ['eat-in', 'take-away']],
    ['server:\n  shutdown: |', ['graceful', 'immediate']],
    ['shop.open: |', ['true', 'false']],
    ['logging.level:\n  shop.orders: |', ['debug', 'warn']],
    ['logging.level.root: |', ['debug', 'warn']],
    ['logging:\n  level.vernal.sql: |', ['debug', 'warn']],
    ['logging.level:\n  |', ['root', 'vernal.web']],
  ])('completes %j', async (text, labels) => {
    expect(await editor.complete(text)).toEqual(expect.arrayContaining(labels));
  });

  it.each(['shop:\n  max-it|ems: 3', 'shop.max-it|ems: 3', 'shop:\n  maxIt|ems: 3'])('explains %j', async (text) => {
    expect(await editor.hover(text)).toMatch(/The most that one basket holds\.[^]*Default: 10/);
  });

  it.each([
    ['shop:\n  max-items: many', /a number/],
    ['shop.max-items: [1]', /Incorrect type/],
    ['shop.timeout: 5 seconds', /a duration/],
    ['shop.open: maybe', /true or false/],
    ['server.shutdown: slow', /graceful/],
    ['shop.limits.a: many', /a number/],
    ['shop.outlets.north.tills: many', /a number/],
    ['logging.level:\n  vernal:\n    web: loud', /debug/],
    ['shop:\n  max-itmes: 3', /max-itmes is not allowed/],
    ['server.prot: 80', /server.prot is not allowed/],
    ['shop.branches:\n  - town: Oslo', /town is not allowed/],
  ])('marks %j', async (text, message) => {
    expect(await editor.problems(text)).toEqual([expect.stringMatching(message)]);
  });

  it('marks nothing that Vernal takes', async () => {
    const text = `
      anything.else: [1]
      server: { port: '\${PORT:8080}', address: , shutdown: IMMEDIATE, request-timeout: 1h30m, max-http-request-body-size: 10mb }
      shop: { maxItems: '3', open: off, timeout: 500, motto: Hi, mode: TAKE_AWAY, limits: { a.b: 1 }, mail: { host: 1 } }
      shop.branches[0].city: Oslo
      post.enabled: true
      logging.level: { root: WARN, vernal: { web: off } }
      spring.profiles: { active: [a, b], group.live: 'a, b' }
      management.endpoint: { health: { access: none, group.ready.include: db }, env.enabled: true }
      management.health.db.enabled: false
      management.metrics.tags.team: shop
      info.app.name: shop`;

    expect(await editor.problems(text.replace(/^ +/gm, ''))).toEqual([]);
  });
});

it("marks nothing in a new project's file, nor in any commented setting", async () => {
  const parent = scratchFolder();
  await vernal(parent, 'new', 'shop', ...STARTERS.map(({ name }) => `--${name}`));
  const text = fs.readFileSync(path.join(parent, 'shop/resources/application.yml'), 'utf8');
  const editor = await languageServer(path.join(parent, 'shop'), `${text.split('\n')[0]}\n`);
  const blocks = path.join(workspace, 'packages/cli/templates/settings');
  try {
    expect(await editor.complete('greeting:\n  |')).toContain('salutation');
    expect(await editor.problems(text)).toEqual([]);
    for (const file of fs.readdirSync(blocks)) {
      const settings = fs.readFileSync(path.join(blocks, file), 'utf8').replace(/^# (?=[a-z])/gm, '');
      expect([file, await editor.problems(settings)]).toEqual([file, []]);
    }
  } finally {
    editor.stop();
  }
});
