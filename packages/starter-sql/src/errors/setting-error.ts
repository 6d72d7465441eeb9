import { VernalError, type Problem } from '@vernal/boot';

/** A mistake in a property. Whoever has the environment adds the line that sets it. */
export class SettingError extends VernalError {
  constructor(
    readonly key: string,
    problem: Omit<Problem, 'code'> & { readonly code?: string },
  ) {
    super({ code: 'DATABASE_SETTING_INVALID', ...problem });
  }
}

/** `reason` goes on from the property's name. */
export function invalidSetting(key: string, reason: string, action: string): SettingError {
  return new SettingError(key, { description: `${key} ${reason}.`, action });
}

const URL_FORMS =
  'Write sqlite:data/app.db, sqlite::memory:, postgres://user@host:5432/name or mysql://user@host:3306/name. ' +
  'A password needs no encoding in spring.datasource.password.';

/** The reason never quotes the URL: where it is malformed, there is no telling which part is the password. */
export function invalidUrl(key: string, reason: string, action = URL_FORMS): SettingError {
  return new SettingError(key, { code: 'DATABASE_URL_INVALID', description: `${key} ${reason}.`, action });
}
