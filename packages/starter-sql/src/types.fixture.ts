// Compiled by types.test.ts, and never run.
import { Bean, Service } from '@vernal/boot';
import { Database, TransactionTemplate } from '@vernal/starter-sql';

interface Bank {
  accounts: { id: number };
}
interface Shop {
  orders: { total: number };
}

@Service({ inject: [Database] })
export class Bare {
  constructor(readonly db: Database<Bank>) {}

  @Bean({ inject: [Database] })
  report(_db: Database<Shop>) {}
}

@Service({ inject: [Database<Bank>] })
export class Spelled {
  constructor(readonly db: Database<Bank>) {}
}

@Service({ inject: [Database, Database] })
export class Vendors {
  constructor(
    readonly db: Database<Bank>,
    readonly other: Database<Shop, 'mysql'>,
  ) {}

  clock = () => ({ sqlite: 'unixepoch()', postgresql: 'now()' })[this.db.vendor];
  isMysql = () => this.other.vendor === 'mysql';
}

// @ts-expect-error -- a schema that is spelled out must be the parameter's
@Service({ inject: [Database<Shop>] })
export class OtherSchema {
  constructor(readonly db: Database<Bank>) {}
}

// @ts-expect-error -- another class does not fit
@Service({ inject: [TransactionTemplate] })
export class OtherClass {
  constructor(readonly db: Database<Bank>) {}
}
