import { SpringApplication, SpringBootApplication } from '@vernal/boot';

class ShopApplication {}
SpringBootApplication()(ShopApplication);

await SpringApplication.run(ShopApplication);
