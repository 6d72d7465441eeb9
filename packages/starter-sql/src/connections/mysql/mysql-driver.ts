import { VernalError } from '@vernal/boot';
import type * as mysql2 from 'mysql2';

export type Driver = typeof mysql2;

/** mysql2 is an optional peer. A bundler lets a missing module pass only where the require() stands in a try block. */
export function loadDriver(): Driver {
  let driver: Driver;
  try {
    driver = require('mysql2') as Driver;
  } catch (cause) {
    throw driverMissing('which is not installed', 'npm install mysql2', cause);
  }
  if (!driver.TypedParameter) throw driverMissing('and the one that is installed is too old', 'npm install mysql2@3');
  return driver;
}

function driverMissing(flaw: string, command: string, cause?: unknown): VernalError {
  const description = `MySQL and MariaDB are reached through the package mysql2, ${flaw}.`;
  return new VernalError({ code: 'DATABASE_DRIVER_MISSING', description, action: `Run \`${command}\`.`, cause });
}
