import { FileResource } from '@vernal/context';
import { unknownFormat } from '../formats/property-source-loader';
import { splitHints, whereNamed, type ConfigLocation, type ConfigResource, type ImportSetup } from './config-location';

export const VARIABLE = 'env:';

/** `env:NAME` or `env:NAME[.yaml]`: a variable that holds a whole file, by default in .properties syntax. */
export function variableFiles(location: ConfigLocation, setup: ImportSetup): ConfigResource[] {
  const { environment, loaders, warn } = setup;
  const { name, extension = 'properties' } = splitHints(location.text.slice(VARIABLE.length));
  const loader = loaders.get(extension);
  if (!loader) throw unknownFormat(location.text, loaders, whereNamed(location));
  const text = [...environment.getPropertySources()]
    .map((source) => (source.holdsVariables ? source.getProperty(name) : undefined))
    .find((value) => value !== undefined);
  const id = `${VARIABLE}${name}`;
  return text ? [{ id, load: () => loader.load(id, new VariableText(id, text), warn) }] : [];
}

class VariableText extends FileResource {
  readonly #text: string;

  constructor(name: string, text: string) {
    super(name);
    this.#text = text;
  }

  override exists(): boolean {
    return true;
  }

  override readBytes(): Buffer {
    return Buffer.from(this.#text);
  }

  override readText(): string {
    return this.#text;
  }
}
