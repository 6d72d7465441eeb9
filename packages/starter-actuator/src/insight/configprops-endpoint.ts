import { getConfigurationProperties, type ApplicationContext, type ConfigurationPropertiesBean } from '@vernal/boot';
import { Endpoint, ReadOperation, type OperationRequest } from '../endpoint/endpoint';
import { isShown, type Show } from '../endpoint/visibility';
import { perContext } from './per-context';
import { PropertyValues } from './property-values';

type Tree = Record<string, unknown>;

@Endpoint('configprops')
export class ConfigurationPropertiesEndpoint {
  constructor(
    private readonly context: ApplicationContext,
    private readonly showValues: Show,
  ) {}

  @ReadOperation()
  @ReadOperation('{prefix}')
  configurationProperties({ selectors: { prefix = '' }, isAuthorized }: OperationRequest): object | undefined {
    let count = 0;
    const report = perContext(this.context, (context) => {
      const values = new PropertyValues(context, isShown(this.showValues, isAuthorized));
      const beans = getConfigurationProperties(context).filter((bean) => bean.prefix.startsWith(prefix));
      count += beans.length;
      return { beans: new Map(beans.map((bean) => [bean.beanName, describe(bean, values)])) };
    });
    return count > 0 || prefix === '' ? report : undefined;
  }
}

function describe({ prefix, values: bound }: ConfigurationPropertiesBean, values: PropertyValues): object {
  const properties = Object.create(null) as Tree;
  const inputs = Object.create(null) as Tree;
  for (const each of bound) {
    const steps = stepsOf(each.name.slice(prefix.length));
    const value = values.show(each);
    place(properties, steps, value);
    place(inputs, steps, each.origin ? { value, origin: each.origin.description } : {});
  }
  return { prefix, properties, inputs };
}

/** `.max-items[0].city` gives `maxItems`, `0` and `city`. */
function stepsOf(name: string): (string | number)[] {
  return Array.from(name.matchAll(/\[([^\]]*)\]|[^.[]+/g), ([word, bracketed]) => {
    if (bracketed !== undefined) return /^\d{1,5}$/.test(bracketed) ? Number(bracketed) : bracketed;
    return word.replace(/-([a-z\d])/g, (_dash, letter: string) => letter.toUpperCase());
  });
}

/** The nodes have no prototype, so that a map's key can be `__proto__`. */
function place(root: Tree, steps: readonly (string | number)[], value: unknown): void {
  let node = root;
  for (const [index, step] of steps.entries()) {
    const next = steps[index + 1];
    if (next === undefined) node[step] = value;
    else if (!isBranch(node[step], next)) node[step] = typeof next === 'number' ? [] : Object.create(null);
    node = node[step] as Tree;
  }
}

function isBranch(node: unknown, step: string | number): boolean {
  if (Array.isArray(node)) return typeof step === 'number';
  return typeof node === 'object' && node !== null && Object.getPrototypeOf(node) === null;
}
