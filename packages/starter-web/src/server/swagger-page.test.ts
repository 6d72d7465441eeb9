import fs from 'node:fs';
import path from 'node:path';
import { application, launch, MAIN, run, workspace } from '#testing/application';
import { describeInChromium, launchChromium } from '#testing/chromium';
import { scratchFolder } from '#testing/scratch';
import { named, serve } from '../web.fixture';

const ON = { 'springdoc.api-docs.enabled': true };

test('the page comes with the document, and can be moved or switched off', async () => {
  const statusOf = (properties, at = '/swagger-ui.html') =>
    serve([properties], async ({ call }) => (await call(at)).status);
  expect([
    await statusOf({}),
    await statusOf(ON),
    await statusOf({ ...ON, 'springdoc.swagger-ui.enabled': false }),
  ]).toEqual([404, 200, 404]);
  await serve([ON, { 'springdoc.swagger-ui.path': '/docs/', 'spring.application.name': '<b>' }], async ({ call }) => {
    const { body, headers } = await call('/docs/');
    expect(body).toMatch(/<title>&#60;b&#62;<[^]*"\.\/swagger-ui\.css"[^]*"\.\/\.\.\/v3\/api-docs"/);
    expect((await call('/docs/', { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
  });
});

test('a page that is asked for and cannot be served is reported', async () => {
  await serve([{ 'springdoc.swagger-ui.enabled': true }], ({ log }) =>
    expect(log.text).toMatch(/WARN.*api-docs.enabled is not true/),
  );
  await serve([ON, named({ own: { path: '/swagger-ui.html' } })], async ({ call, log }) => {
    expect([(await call('/swagger-ui.html')).body, log.text]).toEqual([
      'own',
      expect.stringMatching(/WARN.*a route has/),
    ]);
  });
});

describeInChromium('in a browser', () => {
  const files = {
    'src/main.ts': MAIN,
    'resources/application.yml':
      'server: { port: 0, address: 127.0.0.1, servlet.context-path: /shop }\nspringdoc.api-docs.enabled: true\nspring.application.name: Covers',
    'src/covers.ts': `import { MultipartFile, PostMapping, RequestParam, RequestPart, RestController } from '@vernal/starter-web';
      @RestController() export class Covers {
        @PostMapping('/covers', { summary: 'Upload a cover' })
        async upload(@RequestPart('file') file: MultipartFile, @RequestParam('copies') copies: number = 2) {
          return { name: file.originalFilename, size: (await file.bytes()).length, copies };
        }
      }`,
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        target: 'es2022',
        module: 'nodenext',
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        rootDir: 'src',
        outDir: 'dist',
        skipLibCheck: true,
        types: ['node'],
        typeRoots: [path.join(workspace, 'node_modules/@types')],
      },
    }),
  };

  test('a bundle, far from any node_modules, serves a page that uploads a file and asks nothing of another host', async () => {
    const project = application(files, { uses: ['boot', 'starter-web'] });
    const built = await run(path.join(workspace, 'packages/cli'), {
      main: 'bin/vernal.js',
      args: ['build'],
      cwd: project,
    });
    expect(built).toMatchObject({ status: 0 });
    const elsewhere = scratchFolder({});
    fs.cpSync(path.join(project, 'build'), elsewhere, { recursive: true });
    const server = launch(elsewhere, { main: 'main.js' });
    const [, port] = await server.prints(/started on port (\d+)/);

    const browser = await launchChromium(require('playwright-core'));
    try {
      const page = await browser.newPage();
      const [origins, errors] = [new Set(), []];
      page.on('request', (request) => request.url().startsWith('http') && origins.add(new URL(request.url()).origin));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      page.on('pageerror', (error) => errors.push(error));
      await page.goto(`http://127.0.0.1:${port}/shop/swagger-ui.html`);
      await page.getByText('Upload a cover').click();
      await page.getByRole('button', { name: 'Try it out' }).click();
      await page
        .locator('input[type=file]')
        .setInputFiles({ name: 'é.png', mimeType: 'image/png', buffer: Buffer.alloc(5) });
      await page.getByRole('button', { name: 'Execute' }).click();
      const answer = await page.locator('.live-responses-table .highlight-code code').innerText();
      expect([JSON.parse(answer), [...origins], errors]).toEqual([
        { name: 'é.png', size: 5, copies: 2 },
        [`http://127.0.0.1:${port}`],
        [],
      ]);
    } finally {
      await browser.close();
      await server.stop();
    }
  });
});
