import { createDecorator } from './create-decorator';

/** Called, and awaited, once the bean has its dependencies. A superclass's methods come first. */
export const PostConstruct = createDecorator({ name: 'PostConstruct', on: ['method'], needs: {} });

/** Called, and awaited, when the bean is destroyed. A subclass's methods come first. */
export const PreDestroy = createDecorator({ name: 'PreDestroy', on: ['method'], needs: {} });
