import { ShopApplication } from './main.js';
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { test } from 'node:test';
import { Aspect } from '@vernal/aop';
import { SpringApplication } from '@vernal/boot';
import { ApplicationContextRunner, replaceBean, springBootTest, webMvcTest } from '@vernal/test';
import { Audit } from './audit.js';
import { Mailer } from './orders/mailer.js';
import { OrderController } from './orders/order-controller.js';
import { Orders } from './orders/orders.js';

test('scans, and gives the classes that the test imported', async () => {
  await using app = await springBootTest(ShopApplication, {
    args: ['by the kit'],
    beans: [replaceBean(Mailer, { send: () => 'faked' })],
  });
  assert.equal(app.getBean(Orders).place(), 'Corner shop: faked');
  assert.equal(app.getBean<{ orders: Orders }>('unlisted').orders, app.getBean(Orders));
  assert.equal(await app.fetch('/orders').then((response) => response.text()), 'Corner shop: faked');
  assert.ok(app.getBean(Audit) instanceof Audit);
});

test('starts a web slice', async () => {
  await using app = await webMvcTest(ShopApplication, {
    controllers: [OrderController],
    beans: [replaceBean(Orders, { place: () => 'sliced' })],
  });
  assert.equal(await app.fetch('/orders').then((response) => response.text()), 'sliced');
});

test('gives an import the classes that a require gets', () => {
  assert.equal(createRequire(path.resolve('package.json'))('@vernal/aop').Aspect, Aspect);
});

test('lets the test run the application itself', async () => {
  await using context = await SpringApplication.run(ShopApplication, 'by the test');
  assert.equal(context.getBean(Orders).place(), 'Corner shop: sent');
});

test('runs a small context', async () => {
  const runner = new ApplicationContextRunner().withUserConfiguration(Orders).withPropertyValues('shop.name=Kiosk');
  assert.equal(await runner.withBean(Mailer).run((context) => context.getBean(Orders).place()), 'Kiosk: sent');
  const { message } = await runner.runAndFail();
  assert.match(message, /BEAN_MISSING.*\n.*Orders \(src.orders.orders\.ts:[45]:/);
});
