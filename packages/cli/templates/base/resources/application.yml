# yaml-language-server: $schema=../application.schema.json
spring.application.name: 'project-name'

greeting:
  salutation: Hello
