import { SpringApplication, SpringBootApplication } from '@vernal/boot';

@SpringBootApplication()
export class OverdueReportApplication {}

void SpringApplication.run(OverdueReportApplication).then(async (context) => {
  process.exitCode = await SpringApplication.exit(context);
});
