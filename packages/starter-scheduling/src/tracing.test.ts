import { Component, Logger } from '@vernal/boot';
import { startSdk } from '#testing/open-telemetry';
import { ManualClock, Scheduled } from './index';
import { withClock } from './runner.fixture';

@Component({ inject: [Logger] })
class Reports {
  constructor(private readonly log: Logger) {}

  @Scheduled({ fixedRate: 1000, initialDelay: 1000 })
  async send() {
    await Promise.resolve();
    this.log.info('Sending');
    throw new Error('No paper');
  }
}

/** The ids of what two runs log. */
function idsOfTwoRuns(...properties: string[]) {
  const clock = new ManualClock();
  return withClock(clock, Reports)
    .withPropertyValues(...properties)
    .run(async (_context, log) => {
      await clock.advance(2000);
      return log.events.slice(-4).map(({ trace }) => trace?.traceId);
    });
}

test('each run has an id, which its failure is logged with', async () => {
  const ids = await idsOfTwoRuns('management.tracing.enabled=true');
  expect(ids.join(' ')).toMatch(/^([\da-f]{32}) \1 (?!\1)([\da-f]{32}) \2$/);
  expect(await idsOfTwoRuns()).toEqual([undefined, undefined, undefined, undefined]);
});

test('under an SDK each run is a trace with a span', async () => {
  const sdk = startSdk();
  const ids = await idsOfTwoRuns().finally(sdk.stop);
  expect(sdk.spans().map((span) => [span.name, span.status.message, span.spanContext().traceId])).toEqual([
    ['task reports.send', 'No paper', ids[0]],
    ['task reports.send', 'No paper', ids[2]],
  ]);
});
