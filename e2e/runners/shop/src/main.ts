import { SpringApplication, SpringBootApplication } from '@vernal/boot';

@SpringBootApplication()
export class ShopApplication {}

void SpringApplication.run(ShopApplication);
