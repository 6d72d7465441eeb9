import type { KeyObject } from 'node:crypto';
import type { ApplicationContext } from '@vernal/boot';
import { misconfigured } from '../authentication/errors';
import { JWT, type JwtProperties } from './jwt-properties';

const RSA = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512'];
const CURVES: Partial<Record<string, string>> = { prime256v1: 'ES256', secp384r1: 'ES384', secp521r1: 'ES512' };
export const ASYMMETRIC = [...RSA, 'ES256', 'ES384', 'ES512', 'EdDSA', 'Ed25519'];

export interface LocalKeys {
  readonly verifying: KeyObject;
  readonly signing?: KeyObject;
  /** The first signs. */
  readonly algorithms: string[];
}

const crypto = (): typeof import('node:crypto') => require('node:crypto') as typeof import('node:crypto');

/** The secret or the key files of the configuration. Nothing where the keys are a server's. */
export function localKeys(properties: JwtProperties, context: ApplicationContext): LocalKeys | undefined {
  const { secretKey, publicKeyLocation, privateKeyLocation, jwkSetUri, jwsAlgorithms } = properties;
  if ([secretKey, publicKeyLocation ?? privateKeyLocation, jwkSetUri].filter((set) => set !== undefined).length > 1)
    throw misconfigured(
      `${JWT} has several sources of keys.`,
      'Keep one of jwk-set-uri, secret-key and the key files.',
    );
  if (secretKey !== undefined) return secretKeys(secretKey, properties.secretKeyEncoding, jwsAlgorithms);

  const signing = readKey('private', privateKeyLocation, context);
  const derived = signing && crypto().createPublicKey(signing);
  const verifying = readKey('public', publicKeyLocation, context) ?? derived;
  if (!verifying) return undefined;
  if (derived && !derived.equals(verifying))
    throw misconfigured(
      `The two keys of ${JWT} are not a pair.`,
      'Give the private key alone: it holds the public one.',
    );
  const fitting = algorithmsFor(verifying);
  return { verifying, signing, algorithms: chosenAlgorithms(jwsAlgorithms, fitting, fitting.slice(0, 1)) };
}

export function chosenAlgorithms(listed: string[], fitting: string[], otherwise: string[]): string[] {
  const unfit = listed.find((name) => !fitting.includes(name));
  if (unfit === undefined) return listed.length > 0 ? listed : otherwise;
  throw misconfigured(
    `${JWT}.jws-algorithms has ${unfit}, which does not fit the key.`,
    `Choose from ${fitting.join(', ')}.`,
  );
}

function secretKeys(secret: string, encoding: 'utf-8' | 'base64', listed: string[]): LocalKeys {
  // Node would skip whatever does not belong.
  if (encoding === 'base64' && !/^[\w+/\s-]+={0,2}\s*$/.test(secret))
    throw misconfigured(`${JWT}.secret-key is not base64.`, 'Correct it, or remove secret-key-encoding.');
  const material = Buffer.from(secret, encoding);
  const algorithms = chosenAlgorithms(listed, ['HS256', 'HS384', 'HS512'], ['HS256']);
  const bytes = Math.max(...algorithms.map((name) => Number(name.slice(2)) / 8));
  const isRepeated = (secret + secret).indexOf(secret, 1) < secret.length;
  if (material.length < bytes || new Set(secret).size < 8 || isRepeated || /^\$\{.*\}$/.test(secret)) {
    const action = `Give it at least ${bytes} random bytes, such as the output of: openssl rand -${encoding === 'base64' ? encoding : 'hex'} ${bytes}`;
    throw misconfigured(`${JWT}.secret-key is too short or too regular.`, action);
  }
  const key = crypto().createSecretKey(material);
  return { verifying: key, signing: key, algorithms };
}

function readKey(
  kind: 'public' | 'private',
  location: string | undefined,
  context: ApplicationContext,
): KeyObject | undefined {
  if (location === undefined) return undefined;
  try {
    const pem = (require('node:fs') as typeof import('node:fs')).readFileSync(context.getResource(location).path);
    return kind === 'public' ? crypto().createPublicKey(pem) : crypto().createPrivateKey(pem);
  } catch (error) {
    // Neither the location nor the error is shown, since the key itself may have been given in the location's place.
    const flaw = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'no file' : `no readable ${kind} key`;
    throw misconfigured(
      `${JWT}.${kind}-key-location names ${flaw}.`,
      'Name a PEM file without a passphrase, such as file:/etc/keys/jwt.pem.',
    );
  }
}

function algorithmsFor({ asymmetricKeyType: type, asymmetricKeyDetails: details = {} }: KeyObject): string[] {
  const ofCurve = CURVES[details.namedCurve ?? ''];
  if (ofCurve) return [ofCurve];
  if (type === 'ed25519') return ['EdDSA', 'Ed25519'];
  if (type === 'rsa' && details.modulusLength! >= 2048) return RSA;
  throw misconfigured(
    `The key of ${JWT} is too weak, or of an unknown kind.`,
    'Use RSA of 2048 bits or more, P-256, P-384, P-521 or Ed25519.',
  );
}
