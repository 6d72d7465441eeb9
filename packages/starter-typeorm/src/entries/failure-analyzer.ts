import {
  MultipleProblemsError,
  NoSuchBeanDefinitionError,
  UnsatisfiedDependencyError,
  VernalError,
} from '@vernal/boot';
import type { FailureAnalysis, FailureAnalyzer, Problem } from '@vernal/boot';
import { Repository } from 'typeorm';

/** The container's own advice, to mark a bean as primary or to declare one, would mislead whoever has left out `@InjectRepository`. */
export class RepositoryAnalyzer implements FailureAnalyzer {
  analyze(error: unknown): FailureAnalysis | undefined {
    if (!(error instanceof MultipleProblemsError)) return withoutEntity(error);
    const report = error.errors.reduce((text, each) => {
      const better = withoutEntity(each);
      return better ? text.replace(each.message, () => new VernalError(better).message) : text;
    }, error.message);
    return report === error.message ? undefined : { description: report.slice(`${error.code}: `.length) };
  }
}

function withoutEntity(error: unknown): Problem | undefined {
  if (!(error instanceof UnsatisfiedDependencyError) || !(error.cause instanceof NoSuchBeanDefinitionError))
    return undefined;
  const { beanType, beanName } = error.cause;
  const isOurs = beanType?.name === 'JpaRepository' && Object.getPrototypeOf(beanType) === Repository;
  if (beanName !== undefined || (beanType !== Repository && !isOurs)) return undefined;
  return {
    code: error.code,
    description: `${beanType.name}<…> does not say which entity is meant, as the compiler leaves the type argument out.`,
    details: error.details.filter(([label]) => label === 'Needed by'),
    action: 'Put @InjectRepository(TheEntity) on it, or write repositoryOf(TheEntity) in an inject list.',
  };
}
