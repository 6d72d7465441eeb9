import { ApplicationContext, ApplicationEventMulticaster, Component, EventListener, Scope } from '@vernal/context';

class Placed {}
class Rushed extends Placed {}
class Paid {}

test('after the first event of a class, the listeners of other classes are not looked at', async () => {
  const multicaster = new ApplicationEventMulticaster();
  const heard = [];
  let looks = 0;
  multicaster.addApplicationListener({
    get eventType() {
      looks++;
      return Paid;
    },
    onApplicationEvent: () => heard.push('paid'),
  });
  multicaster.addApplicationListener({ eventType: Placed, onApplicationEvent: () => heard.push('placed') });
  await multicaster.multicastEvent(new Rushed());
  looks = 0;
  await multicaster.multicastEvent(new Rushed());
  expect(looks).toBe(0);

  const late = { eventType: Rushed, onApplicationEvent: () => heard.push('late') };
  multicaster.addApplicationListener(late);
  await multicaster.multicastEvent(new Rushed());
  multicaster.removeApplicationListener(late);
  for (const event of [new Rushed(), null, Object.create(null), new Paid()]) await multicaster.multicastEvent(event);
  expect(heard).toEqual(['placed', 'placed', 'placed', 'late', 'placed', 'paid']);
});

test('a type with a test of its own is asked about each event', async () => {
  class Urgent {
    static [Symbol.hasInstance] = (event) => event.isUrgent;
  }
  const multicaster = new ApplicationEventMulticaster();
  const heard = [];
  multicaster.addApplicationListener({ eventType: Urgent, onApplicationEvent: (event) => heard.push(event) });
  for (const isUrgent of [false, true]) await multicaster.multicastEvent({ isUrgent });
  expect(heard).toEqual([{ isUrgent: true }]);
});

test('beans are neither called nor made for the events of others', async () => {
  let invoked = 0;
  let made = 0;
  @Component()
  class Counting extends ApplicationEventMulticaster {
    invokeListener(listener, event) {
      invoked++;
      return super.invokeListener(listener, event);
    }
  }
  @Component()
  @Scope('prototype')
  class Receipts {
    id = ++made;
    eventType = Paid;
    onApplicationEvent() {}
  }
  @Component()
  class Ledger {
    @EventListener(Paid, String) note() {}
  }
  await using context = new ApplicationContext();
  context.register(Counting, Receipts, Ledger);
  await context.refresh();
  invoked = made = 0;
  await context.publishEvent(new Placed());
  expect([invoked, made]).toEqual([0, 0]);
  await context.publishEvent(new Paid());
  expect([invoked, made]).toEqual([2, 1]);
});
