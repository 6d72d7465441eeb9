# MySQL or MariaDB: this URL takes the place of any other
# spring.datasource.url: mysql://localhost:3306/shop
# spring.datasource.username: shop
# spring.datasource.password: ${DATABASE_PASSWORD}
