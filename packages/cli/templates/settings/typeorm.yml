# TypeORM: it uses the datasource, and alters no table unless asked
# spring.jpa.hibernate.ddl-auto: validate
# spring.jpa.show-sql: true
