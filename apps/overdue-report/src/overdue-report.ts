import {
  ApplicationRunner,
  Component,
  Duration,
  type ApplicationArguments,
  type ExitCodeGenerator,
} from '@vernal/boot';
import { Postbox } from 'postbox-starter';
import { BadInputError, Loans } from './loans';
import { ReportProperties } from './report-properties';

@Component()
export class OverdueReport extends ApplicationRunner implements ExitCodeGenerator {
  private overdue = 0;

  constructor(
    private readonly loans: Loans,
    private readonly properties: ReportProperties,
    private readonly postbox: Postbox,
  ) {
    super();
  }

  async run(args: ApplicationArguments): Promise<void> {
    const [file] = args.getNonOptionArgs();
    if (!file) throw new BadInputError('No file of loans was given.');

    const { asOf, grace } = this.properties;
    for (const { title, card, due } of await this.loans.read(file)) {
      const late = asOf.getTime() - Date.parse(due);
      if (late <= grace.toMillis()) continue;
      this.overdue++;
      const text = `${title} is ${Math.floor(Duration.ofMillis(late).toDays())} days overdue`;
      console.log(`${card}: ${text}`);
      if (args.containsOption('notify')) await this.postbox.send({ to: card, text });
    }
  }

  getExitCode(): number {
    return this.overdue > 0 ? 3 : 0;
  }
}
