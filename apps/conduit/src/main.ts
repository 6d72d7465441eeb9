import { SpringApplication, SpringBootApplication } from '@vernal/boot';

// Every decorated class in this folder and below is found by scanning.
@SpringBootApplication()
export class ConduitApplication {}

void SpringApplication.run(ConduitApplication);
