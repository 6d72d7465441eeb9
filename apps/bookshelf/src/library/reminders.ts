import { Component, Logger } from '@vernal/boot';
import { Scheduled, type JobRun } from '@vernal/starter-scheduling';
import { LibraryRepository } from './library.repository';
import { dayOf } from './model';

@Component()
export class Reminders {
  constructor(
    private readonly library: LibraryRepository,
    private readonly logger: Logger,
  ) {}

  // However many replicas there are, the lock lets one of them do this.
  @Scheduled({ cron: '${reminders.cron}', zone: 'UTC', lock: true })
  async send({ scheduledAt }: JobRun): Promise<void> {
    const overdue = (await this.library.findOpenLoans()).filter(({ dueOn }) => dueOn < dayOf(scheduledAt.getTime()));
    for (const { id, member, dueOn } of overdue) this.logger.info(`Loan ${id} is overdue`, { member, dueOn });
    this.logger.info(`Sent ${overdue.length} reminders for ${scheduledAt.toISOString()}`);
  }
}
