const { Import, Configuration, value } = require('@vernal/boot');

class Orders {
  constructor(limit) {
    this.limit = limit;
  }
}

class OrdersConfiguration {}
Configuration()(OrdersConfiguration);
Import({
  registerBeanDefinitions: (_importing, registry) =>
    registry.registerBean(Orders, { inject: [value('${shop.max-items}', Number)] }),
})(OrdersConfiguration);

exports.Orders = Orders;
