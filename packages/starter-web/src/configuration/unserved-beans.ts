import { findAnnotation, LoggerFactory, type ApplicationContext, type BeanFactoryPostProcessor } from '@vernal/boot';
import { Controller, ControllerAdvice } from '../annotations/controllers';
import { WebSocketMapping } from '../annotations/web-socket-mapping';
import { INTERCEPTOR_METHODS } from '../handling/interceptors';
import { beanClasses, beansWith } from '../routes/route-table';
import { configurerNames } from './configurers';

/** Says which beans only Fastify would serve, when the application runs on another stack. */
export class UnservedBeans implements BeanFactoryPostProcessor {
  constructor(
    private readonly context: ApplicationContext,
    private readonly isCustomizer: (name: string) => boolean,
  ) {}

  postProcessBeanFactory(): void {
    const { context } = this;
    context.addStartupCheck(() => {
      const others = [...beansWith(context, ...INTERCEPTOR_METHODS, 'beforeBodyWrite'), ...configurerNames(context)];
      for (const [name, type] of beanClasses(context)) {
        const isMapped = findAnnotation(type, Controller) ?? findAnnotation(type, WebSocketMapping);
        if (!isMapped && !findAnnotation(type, ControllerAdvice) && !others.includes(name) && !this.isCustomizer(name))
          continue;
        context
          .getBean(LoggerFactory)
          .getLogger('vernal.web')
          .warn(
            `${type.name} ${isMapped ? 'is not served' : 'has no effect'}, since this application is reactive. ` +
              `Write it as Hono ${isMapped ? 'routes' : 'middleware'}, or set spring.main.web-application-type=servlet.`,
          );
      }
      return [];
    });
  }
}
