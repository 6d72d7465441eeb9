spring.main.banner-mode: off
shop:
  max-items: 3
