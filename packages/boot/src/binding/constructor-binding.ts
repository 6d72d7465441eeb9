import { findAnnotation, type ApplicationContext, type BeanDefinition, type Class } from '@vernal/context';
import { NameElement, partsOf } from '@vernal/context/internal';
import { ConstructorDependencies, identifiesBean, isClass, lineageOf, ownAnnotations } from '@vernal/core/internal';
import { parametersOf, type Parameter } from './constructor-parameters';
import { NameScope } from './name-scope';
import { Property } from './property-decorator';
import { isMadeByFactory } from './trial-instance';

/** The class of a properties bean whose constructor takes properties. Any other constructor is injected. */
export function constructorBoundClass(
  context: ApplicationContext,
  definition: BeanDefinition,
  prefix: string,
): Class | undefined {
  const type = definition.beanClass;
  if (!isClass(type) || isMadeByFactory(definition) || definition.inject || definition.args) return undefined;
  const parameters = parametersOf(type);
  if (parameters.length === 0 || findAnnotation(type, ConstructorDependencies)) return undefined;
  const asksForInjection = lineageOf(type)
    .flatMap(ownAnnotations)
    .some(({ target, member, decorator }) => target === 'parameter' && member === undefined && decorator !== Property);
  if (asksForInjection || parameters.some((parameter) => isBean(context, parameter))) return undefined;

  const scope = NameScope.at(context.getEnvironment().getPropertySources(), prefix);
  const conversion = context.getBeanFactory().getConversionService();
  // Without any such sign, a bean is more likely missing, and the wiring check says so.
  const takesValue = ({ member, emittedType, hasDefault, isMarked }: Parameter): boolean =>
    isMarked ||
    hasDefault ||
    emittedType === Map ||
    (typeof emittedType === 'function' && conversion.canConvert(emittedType as Class)) ||
    !scope.child(new NameElement(new NameElement(member).dashed)).isEmpty;
  return parameters.some(takesValue) ? (type as Class) : undefined;
}

function isBean(context: ApplicationContext | undefined, parameter: Parameter): boolean {
  const { emittedType: type, isMarked } = parameter;
  if (!context || isMarked || !identifiesBean(type)) return false;
  if (partsOf(context).container.resolvables.has(type) || context.getBeanNamesForType(type).length > 0) return true;
  return isBean(context.getParent(), parameter);
}
