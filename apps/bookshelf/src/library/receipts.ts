import { Component, Logger } from '@vernal/boot';
import { QueueListener } from '@vernal/starter-queue';
import { Catalogue } from './catalogue';
import { Loan, NotFoundError } from './model';

@Component()
export class Receipts {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly logger: Logger,
  ) {}

  // A real library would send mail here, which is slow and may fail. So the request does not wait for it.
  @QueueListener('receipts', { schema: Loan, attempts: 5, concurrency: 4, noRetryFor: NotFoundError })
  async send({ id, bookId, member, dueOn }: Loan): Promise<void> {
    this.logger.info(`Sent the receipt for loan ${id}`, { member, book: await this.catalogue.cite(bookId), dueOn });
  }
}
