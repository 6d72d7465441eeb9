const PASSWORD_IN_URL = /(:\/\/[^\s/:@]*:)\S{1,4096}@/g;

/** An exception from a driver may quote a whole connection URL. */
export function maskUrlPasswords(text: string): string {
  return text.replace(PASSWORD_IN_URL, '$1******@');
}
