import {
  AutoConfiguration,
  optional,
  RequestMappings,
  type ApplicationContext,
  type ConditionRecord,
} from '@vernal/boot';
import type { RequestMappingInfo, StartupStep } from '@vernal/boot';
import { Endpoint, ReadOperation, WriteOperation } from '../endpoint/endpoint';
import { perContext } from './per-context';

@Endpoint('beans')
export class BeansEndpoint {
  constructor(private readonly context: ApplicationContext) {}

  @ReadOperation()
  beans(): object {
    return perContext(this.context, (context) => {
      const beans = new Map<string, object>();
      for (const { name, aliases, scope, type, place, dependencies } of context.getStartupRecord().beans) {
        beans.set(name, { aliases, scope, type, resource: place?.file, dependencies });
      }
      return { beans };
    });
  }
}

@Endpoint('conditions')
export class ConditionsEndpoint {
  constructor(private readonly context: ApplicationContext) {}

  @ReadOperation()
  conditions(): object {
    return perContext(this.context, (context) => {
      const positiveMatches = new Map<string, object>();
      const negativeMatches = new Map<string, object>();
      for (const record of context.getStartupRecord().conditions) {
        const source = record.source.replace(/\.([^.]+)\(\)$/, '#$1');
        const matched = outcomesOf(record, true);
        if (record.matched) positiveMatches.set(source, matched);
        else negativeMatches.set(source, { notMatched: outcomesOf(record, false), matched });
      }
      const evaluated = (name: string): boolean => positiveMatches.has(name) || negativeMatches.has(name);
      const unconditionalClasses = context
        .getBeanNamesForAnnotation(AutoConfiguration)
        .map((name) => context.getType(name)!.name)
        .filter((name) => !evaluated(name));
      return { positiveMatches, negativeMatches, unconditionalClasses };
    });
  }
}

function outcomesOf({ outcomes }: ConditionRecord, match: boolean): object[] {
  return outcomes
    .filter((outcome) => outcome.match === match)
    .map(({ condition, message }) => ({ condition, message }));
}

@Endpoint('mappings')
export class MappingsEndpoint {
  constructor(private readonly context: ApplicationContext) {}

  /** The routes are looked up only now, because the web stack that knows them also mounts this endpoint. */
  @ReadOperation()
  mappings(): object {
    const routes = this.context.getBeanProvider(optional(RequestMappings)).getObject()?.list().map(describeRoute);
    const mappings =
      this.context.getEnvironment().getProperty('spring.main.web-application-type')?.toLowerCase() === 'reactive'
        ? { dispatcherHandlers: { webHandler: routes } }
        : { dispatcherServlets: { dispatcherServlet: routes } };
    return perContext(this.context, (context) => ({ mappings: routes && context === this.context ? mappings : {} }));
  }
}

function describeRoute({ method, path, handler }: RequestMappingInfo): object {
  const [className, name] = handler.split('.');
  const methods = method === '*' ? [] : [method];
  const conditions = { consumes: [], headers: [], methods, params: [], patterns: [path], produces: [] };
  return {
    handler,
    predicate: `{${[...methods, `[${path}]`].join(' ')}}`,
    details: { handlerMethod: name && { className, name }, requestMappingConditions: conditions },
  };
}

@Endpoint('startup')
export class StartupEndpoint {
  constructor(private readonly context: ApplicationContext) {}

  /** Spring's POST also empties the record. Ours keeps it, for the inspector. */
  @ReadOperation()
  @WriteOperation()
  startup(): object {
    const { timeOrigin, steps } = this.context.getStartupRecord();
    const instant = (millis: number): string => new Date(timeOrigin + millis).toISOString();
    const events = steps
      .filter((step): step is StartupStep & { end: number } => step.end !== undefined)
      .sort((a, b) => a.end - b.end)
      .map(({ id, name, parentId, tags, start, end }) => ({
        startTime: instant(start),
        endTime: instant(end),
        duration: `PT${((end - start) / 1000).toFixed(6)}S`,
        startupStep: { id, name, parentId, tags: tagList(tags) },
      }));
    return { timeline: { startTime: instant(steps[0]?.start ?? 0), events } };
  }
}

function tagList(tags: StartupStep['tags']): object[] {
  return Object.entries(tags).flatMap(([key, value]) => (value === undefined ? [] : [{ key, value }]));
}
