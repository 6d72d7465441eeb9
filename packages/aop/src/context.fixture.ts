import { ApplicationContext, Configuration, type AbstractClass } from '@vernal/context';
import { EnableAspectJAutoProxy } from './index';

@Configuration()
@EnableAspectJAutoProxy()
export class Advising {}

const contexts: ApplicationContext[] = [];
afterEach(() => Promise.all(contexts.splice(0).map((context) => context.close())));

export async function start(...classes: AbstractClass[]) {
  const context = new ApplicationContext();
  contexts.push(context);
  context.register(Advising, ...classes);
  await context.refresh();
  return context;
}
