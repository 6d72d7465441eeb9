# SQL: without a URL, the database is in memory. A file is sqlite:data/shop.db
# spring.datasource.url: postgres://localhost:5432/shop
# spring.datasource.username: shop
# spring.datasource.password: ${DATABASE_PASSWORD}
# spring.datasource.time-zone: UTC
# spring.flyway.locations: classpath:db/migration
