import { isSecret, type PropertyProvider } from '@vernal/context';
import { FoundProperty } from '@vernal/context/internal';

/** `@stage@` or `v@project.version@`, and not the `@` of an address or a URL. */
const TOKEN = /(?:^|[\s"'=:/,[(-])@[a-z][\w.-]*@(?![\w@])|@(?:project|pom)\.[\w.]+@/i;

export const BUILD_TOKEN_ADVICE =
  'Maven would replace it during the build, and nothing does here. Write the value, or a placeholder such as ${STAGE:dev}.';

export function holdsBuildToken(text: string): boolean {
  return text.includes('@') && TOKEN.test(text);
}

/** One warning for a document whose values still hold tokens of Maven's resource filtering. */
export function buildTokenWarning(source: PropertyProvider): string | undefined {
  if (source.holdsSecrets) return undefined;
  const keys = source
    .getPropertyNames()
    .filter((key) => holdsBuildToken(source.getProperty(key) ?? '') && !isSecret(key));
  const [key, ...others] = keys;
  if (key === undefined) return undefined;
  const rest = others.length > 0 ? ` The same holds for ${others.slice(0, 10).join(', ')}.` : '';
  return `${FoundProperty.originOf(source, key).description}: the value of ${key} holds a Maven token between @ signs. ${BUILD_TOKEN_ADVICE}${rest}`;
}
