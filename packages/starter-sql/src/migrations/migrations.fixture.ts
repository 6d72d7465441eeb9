import { scratchFolder } from '#testing/scratch';
import { open } from '../database/notes.fixture';

/** Opens a database with these files as its migrations. */
export function migrated(url, files, { logger = undefined, ...options } = {}) {
  return open({ url, logger, migrations: { folders: [scratchFolder(files)], ...options } });
}

export const PRICES = {
  'V1__price.sql': 'create table if not exists price (amount integer);\n',
  'V2__in_cents.sql': '-- €\r\nupdate price set amount = amount * 100;\r\n',
};
