import { NameElement } from './property-name';

/** Found anywhere in a name, once case and separators are gone. */
const SECRET_PART =
  /passw|passphrase|secret|credential|(api|access|private|signing|encryption|master|license)key|authorization|connectionstring|vcapservices|springapplicationjson/;
/** Only as a word: `token` and `key` also begin harmless words, and `keys` is not `monkeys`. */
const SECRET_WORD =
  /(^|-)(pass|pwd|pw|pin|salt|tokens?|dsn|signature)(-|$)|(^|-)(keys?|auth|cookie)(-\d+)*-?$|[a-z]token$/;
const SECRET_VALUE = [
  /:\/\/[^\s/@:]*:(?!\d+\/)\S{0,512}@/,
  /:\/\/[\w%-]{16,512}@/,
  /(password|passwd|pwd|secret|token|key|sig|signature)"?\s*[=:]\s*\S/i,
  /-----BEGIN [A-Z ]*PRIVATE KEY/,
  /^(bearer|basic) [\w+/=.~-]{8,}$/i,
];

/**
 * Whether a property must be masked wherever it is shown. Its name may say so (`password`, `api-key`, `DB_TOKEN`),
 * or its value: a URL with a password, a connection string, a private key.
 */
export function isSecret(key: string, value?: unknown): boolean {
  const words = new NameElement(key).dashed.replace(/[^a-z\d]+/g, '-');
  if (SECRET_PART.test(words.replaceAll('-', '')) || SECRET_WORD.test(words)) return true;
  const text = value instanceof URL ? value.href : value;
  return typeof text === 'string' && SECRET_VALUE.some((pattern) => pattern.test(text));
}
