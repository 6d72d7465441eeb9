import { all, ApplicationRunner, Component, SpringApplication, SpringBootApplication } from '@vernal/boot';
import { Probe } from './probe.js';

@SpringBootApplication()
export class ShopApplication {}

void SpringApplication.run(ShopApplication).then((context) => context.close());

@Component({ inject: [all(Probe)] })
class Reporter extends ApplicationRunner {
  constructor(private readonly probes: Probe[]) {
    super();
  }

  async run() {
    const findings = { node: Number.parseInt(process.versions.node), isCommonJs: typeof module === 'object' };
    for (const probe of this.probes) Object.assign(findings, await probe.find());
    console.log(`> ${JSON.stringify(findings)}`);
  }
}
