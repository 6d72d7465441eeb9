spring.application.name: 'project-name'

greeting:
  salutation: Hello
