import { VernalError } from '@vernal/boot';

/** Hashes passwords, and checks one against a stored hash. */
export abstract class PasswordEncoder {
  abstract encode(password: string): Promise<string>;
  abstract matches(password: string, encoded: string): Promise<boolean>;

  /** Whether a hash is of another kind than `encode` now makes, and so worth replacing after a log-in. */
  upgradeEncoding(_encoded: string): boolean {
    return false;
  }
}

// log2(N), r and p, as Spring writes them: 2^15, 8 and 3, which take 32 MB.
const COST = 'f0803';
const MOST_MEMORY = 2 ** 28;
const SCRYPT = /^\{scrypt(?:@SpringSecurity_v5_8)?\}\$([\da-f]{5,6})\$([\w+/=]+)\$([\w+/]{22,}=*)$/;
const BCRYPT = /^(?:\{bcrypt\})?(\$2[aby]\$\d\d\$[./A-Za-z\d]{53})$/;
const PLAIN = '{noop}';

const crypto = (): typeof import('node:crypto') => require('node:crypto') as typeof import('node:crypto');
const bcryptjs = (): typeof import('bcryptjs') => require('bcryptjs') as typeof import('bcryptjs');

/** Writes scrypt, and reads what Spring's delegating encoder has stored as scrypt, bcrypt or plain text. */
export class DelegatingPasswordEncoder extends PasswordEncoder {
  async encode(password: string): Promise<string> {
    const salt = crypto().randomBytes(16);
    const key = await scrypt(password, salt, 32, COST);
    return `{scrypt}$${COST}$${salt.toString('base64')}$${key.toString('base64')}`;
  }

  async matches(password: string, encoded: string): Promise<boolean> {
    const { createHash, timingSafeEqual } = crypto();
    const [, cost, salt, key] = SCRYPT.exec(encoded) ?? [];
    if (cost) {
      const expected = Buffer.from(key!, 'base64');
      return timingSafeEqual(await scrypt(password, Buffer.from(salt!, 'base64'), expected.length, cost), expected);
    }
    const [, bcrypt] = BCRYPT.exec(encoded) ?? [];
    if (bcrypt) return bcryptjs().compare(password, bcrypt);
    if (encoded.startsWith(PLAIN)) {
      const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
      return timingSafeEqual(digest(password), digest(encoded.slice(PLAIN.length)));
    }
    throw new VernalError({
      code: 'PASSWORD_HASH_UNKNOWN',
      description: 'A stored password is not a {scrypt}, {bcrypt} or {noop} value.',
      action: 'Store what PasswordEncoder.encode() gives, or declare a PasswordEncoder bean that reads this kind.',
    });
  }

  override upgradeEncoding(encoded: string): boolean {
    return !encoded.startsWith(`{scrypt}$${COST}$`);
  }
}

/** Writes bare bcrypt, of 60 characters, for a table that Spring's encoder of this name has filled. It reads what the default does. */
export class BCryptPasswordEncoder extends PasswordEncoder {
  readonly #reader = new DelegatingPasswordEncoder();

  constructor(private readonly strength = 10) {
    super();
    if (!Number.isInteger(strength) || strength < 4 || strength > 31)
      throw new RangeError('The strength of bcrypt is a whole number from 4 to 31.');
  }

  async encode(password: string): Promise<string> {
    if (Buffer.byteLength(password) > 72) throw new RangeError('bcrypt cannot hash a password of more than 72 bytes.');
    // Every Java library reads version 2a, which within 72 bytes is the same as 2b.
    return bcryptjs().hash(password, (await bcryptjs().genSalt(this.strength)).replace('$2b$', '$2a$'));
  }

  matches(password: string, encoded: string): Promise<boolean> {
    return this.#reader.matches(password, encoded);
  }

  override upgradeEncoding(encoded: string): boolean {
    return Number(BCRYPT.exec(encoded)?.[1]!.slice(4, 6) ?? 0) < this.strength;
  }
}

/** A password from the configuration may be a hash, or the text itself. Nothing for a hash that cannot be read. */
export function asStored(password: string): string | undefined {
  if (SCRYPT.test(password) || BCRYPT.test(password)) return password;
  if (password.startsWith(PLAIN)) return password === PLAIN ? undefined : password;
  return /^\{[\w@-]+\}/.test(password) ? undefined : PLAIN + password;
}

function scrypt(password: string, salt: Buffer, length: number, cost: string): Promise<Buffer> {
  const bits = parseInt(cost, 16);
  const options = { N: 2 ** (bits >> 16), r: (bits >> 8) & 255, p: bits & 255, maxmem: MOST_MEMORY };
  return new Promise((resolve, reject) =>
    crypto().scrypt(password, salt, length, options, (error, key) => (error ? reject(error) : resolve(key))),
  );
}
