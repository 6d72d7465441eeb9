import { SpringApplication, SpringBootApplication } from '@vernal/boot';

@SpringBootApplication()
export class ProjectApplication {}

void SpringApplication.run(ProjectApplication);
