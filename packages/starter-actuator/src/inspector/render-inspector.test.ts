import { scratchFolder } from '#testing/scratch';
import { pathToFileURL } from 'node:url';
import { ConditionalOnProperty, Service } from '@vernal/boot';
import { call, EXPOSE_ALL, SERVERS, standalone, urlOf } from '../actuator.fixture';
import { inspectContext, renderInspector } from '../index';
import { describeInChromium, launchChromium } from './chromium.fixture';

const MARKUP = '</script><!--<img src=x> $& "quoted" 100%';

@Service()
@ConditionalOnProperty('shop.cafe')
class Cafe {}

/** `bean0` is needed by all, and each of the others by two more. */
const withBeans = (count: number) =>
  standalone
    .withUserConfiguration(Cafe)
    .withPropertyValues(EXPOSE_ALL)
    .withInitializer((context) => {
      for (let i = 0; i < count; i++) {
        const dependsOn = i === 0 ? [] : ['bean0', `bean${(i - 1) >> 1}`];
        context.registerBeanDefinition(`bean${i}`, { factory: () => ({}), dependsOn });
      }
    });

test.each(SERVERS)('is served with a strict policy on %s', (_name, runner) =>
  runner.withPropertyValues(EXPOSE_ALL).run(async (context) => {
    const policy = (await call(context, '/inspector')).headers.get('content-security-policy');
    expect(policy).toMatch(
      /^default-src 'none'; script-src 'sha256-[^']+'; style-src 'sha256-.*frame-ancestors 'none'$/,
    );
  }),
);

describeInChromium('in Chromium', () => {
  let browser, page, complaints, requests;
  const texts = (selector: string) => page.locator(selector).allTextContents();
  const open = async (tab: string) => {
    await page.click(`nav a[href="#${tab}"]`);
    await page.waitForSelector(`nav a[href="#${tab}"][aria-current]`);
  };

  beforeAll(async () => (browser = await launchChromium()));
  afterAll(() => browser.close());
  beforeEach(async () => {
    [complaints, requests] = [[], []];
    page = await browser.newPage({ viewport: { width: 1360, height: 800 } });
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
    expect(requests).toHaveLength(1);
  });

  test('finds a bean among a thousand, and walks its edges', () =>
    withBeans(1000).run(async (context) => {
      await page.goto(urlOf(context, '/actuator/inspector'));
      expect(await page.locator('.node').count()).toBeGreaterThanOrEqual(1000);

      await page.keyboard.type('/BEAN777');
      expect(await texts('.list .name')).toEqual(['bean777']);
      await page.keyboard.press('Enter');
      await page.waitForSelector('.panel h2:text-is("bean777")');
      expect(await texts('.node text')).toEqual(['bean777', 'bean0', 'bean388']);

      await page.click('.node:has(text:text-is("bean0"))');
      await page.waitForSelector('.panel h2:text-is("bean0")');
      expect(await texts('.more')).toEqual(['and 985 more']);
      expect(await page.locator('.panel .bean').count()).toBe(999);
      expect((await page.locator('.node.selected').boundingBox()).width).toBeGreaterThan(150);

      await page.goBack();
      await page.waitForSelector('.panel h2:text-is("bean777")');
    }));

  test('zooms with the wheel and moves with a drag, which selects nothing', () =>
    withBeans(7).run(async (context) => {
      await page.goto(urlOf(context, '/actuator/inspector'));
      const node = page.locator('.node:has(text:text-is("bean1"))');
      const before = await node.boundingBox();
      await node.hover();
      await page.mouse.down();
      await page.mouse.move(before.x + before.width / 2 + 60, before.y + before.height / 2, { steps: 3 });
      await page.mouse.up();
      expect((await node.boundingBox()).x - before.x).toBeCloseTo(60, -1);
      expect(await texts('.panel h2')).toEqual(['At a glance']);
      const transform = await page.getAttribute('svg > g', 'transform');
      await page.mouse.wheel(0, -200);
      await page.waitForSelector(`svg > g:not([transform="${transform}"])`);
      expect((await node.boundingBox()).width).toBeGreaterThan(before.width);
    }));

  test('shows the steps, why a bean was skipped, and which source won', () =>
    withBeans(3)
      .withPropertyValues('shop.name=Corner', 'management.endpoint.inspector.show-values=always')
      .withEnvironmentVariables({ SHOP_NAME: 'Market' })
      .run(async (context) => {
        await page.goto(urlOf(context, '/actuator/inspector'));
        await open('timeline');
        await page.fill('input', 'bean2');
        expect(await texts('.rows .name')).toEqual(['bean2']);
        await open('conditions');
        await page.fill('input', 'cafe');
        expect(await texts('.condition')).toEqual([expect.stringMatching(/^SkippedCafe.*shop\.cafe is not set$/)]);
        await open('properties');
        await page.fill('input', 'shop.name');
        expect([await texts('.rows code'), await texts('.rows del')]).toEqual([['Corner'], ['Market']]);
      }));

  test('works from a file, draws cycles, and keeps names and values as text', () =>
    standalone
      .withPropertyValues({ 'spring.application.name': MARKUP, note: MARKUP })
      .withBean(MARKUP, Object, {})
      .run(async (context) => {
        const inspection = inspectContext(context, { showValues: true });
        const looped = (name, needs) => ({
          name,
          aliases: [],
          scope: 'singleton',
          dependencies: [needs],
          conditions: [],
        });
        const beans = [...inspection.beans, looped('hen', 'egg'), looped('egg', 'hen'), looped('self', 'self')];
        const folder = scratchFolder({ 'inspector.html': renderInspector({ ...inspection, beans }) });
        await page.goto(pathToFileURL(`${folder}/inspector.html`).href);
        expect(await texts('.node text')).toEqual(expect.arrayContaining(['hen', 'egg', 'self']));

        await page.locator('.list .bean', { hasText: 'quoted' }).click();
        await page.waitForSelector('.node.selected');
        expect([...(await texts('h1')), ...(await texts('.panel h2'))]).toEqual([MARKUP, MARKUP]);
        await open('properties');
        expect(await texts('.rows code')).toContain(MARKUP);
        expect(await page.locator('img').count()).toBe(0);
      }));
});
