# The start stops at an entity that no migration has a table for. `update` would make the table.
spring.jpa.hibernate.ddl-auto: validate
