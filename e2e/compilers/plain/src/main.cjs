const { SpringApplication, SpringBootApplication } = require('@vernal/boot');

class ShopApplication {}
SpringBootApplication()(ShopApplication);

void SpringApplication.run(ShopApplication);
