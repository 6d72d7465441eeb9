import { ShopApplication } from './main.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SpringApplication } from '@vernal/boot';
import { ApplicationContextRunner, replaceBean, springBootTest } from '@vernal/test';
import { Audit } from './audit.js';
import { Mailer } from './orders/mailer.js';
import { Orders } from './orders/orders.js';

test('scans, and gives the classes that the test imported', async () => {
  await using app = await springBootTest(ShopApplication, {
    args: ['by the kit'],
    beans: [replaceBean(Mailer, { send: () => 'faked' })],
  });
  assert.equal(app.getBean(Orders).place(), 'Corner shop: faked');
  assert.equal(app.getBean<{ orders: Orders }>('unlisted').orders, app.getBean(Orders));
  assert.ok(app.getBean(Audit) instanceof Audit);
});

test('lets the test run the application itself', async () => {
  await using context = await SpringApplication.run(ShopApplication, 'by the test');
  assert.equal(context.getBean(Orders).place(), 'Corner shop: sent');
});

test('runs a small context', async () => {
  const runner = new ApplicationContextRunner().withUserConfiguration(Orders).withPropertyValues('shop.name=Kiosk');
  assert.equal(await runner.withBean(Mailer).run((context) => context.getBean(Orders).place()), 'Kiosk: sent');
  assert.equal((await runner.runAndFail()).code, 'BEAN_MISSING');
});
