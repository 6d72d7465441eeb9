import { pin } from './provoke';

const SHOP = `@ConfigurationProperties('shop') class ShopProperties { maxItems = 10; }`;
const value = (expression: string, field = 'name!: string') =>
  `@Service() class Till { @Value('${expression}') ${field}; }`;

pin('properties', {
  'a missing one': value('${shop.name}'),
  'a misspelt one for @Value': { code: value('${shop.name}'), yml: 'shop:\n  nmae: Corner' },
  'a misspelt one for a class': { code: SHOP, yml: 'shop:\n  max-itmes: 3' },
  "a misspelt one of Vernal's": { yml: 'server.prot: 0', uses: ['starter-web'], env: { SERVER_PORT: '0' } },
  'one of a starter that is not installed': { yml: 'spring.datasource.url: sqlite:shop.db' },
  'a required one': `@ConfigurationProperties('shop') class ShopProperties { @Property({ required: true }) key!: string; }`,
  'a bad value for @Value': { code: value('${shop.size}', 'size!: number'), yml: 'shop.size: large' },
  'a bad value in a variable': { code: SHOP, env: { SHOP_MAXITEMS: 'many' } },
  'a bad value in an argument': { code: SHOP, args: ['--shop.max-items=many'] },
  'a list for @Value': { code: value('${shop.tags}', 'tags!: string[]'), yml: 'shop.tags: [a, b]' },
  'a field without a default': {
    code: `@ConfigurationProperties('shop') class ShopProperties { name!: string; }`,
    yml: 'shop.name: Corner',
  },
  'a variable that is not set': { code: SHOP, yml: 'shop.max-items: ${MAX_ITEMS}' },
  'a placeholder that names itself': { code: SHOP, yml: 'shop.max-items: ${shop.max-items}' },
  'a Java expression': value('#{T(java.lang.Math).random()}'),
  'an unknown log level': { yml: 'logging.level.root: verbose' },
});

pin('configuration files', {
  'a tab': { yml: 'shop:\n\tname: Corner' },
  'uneven indentation': { yml: 'shop:\n    name: Corner\n  size: 3' },
  'a key twice': { yml: 'spring:\n  application.name: shop\nspring:\n  main.banner-mode: off' },
  'no space after the colon': { code: SHOP, yml: 'shop:\n  max-items:3' },
  'the syntax of a properties file': { yml: 'shop.max-items=3' },
  'a star without quotes': { yml: 'management.endpoints.web.exposure.include: *' },
  "Maven's placeholder": { yml: 'spring.application.name: @project.name@' },
  "Spring Boot 2's key for a profile": { yml: 'a: 1\n---\nspring.profiles: dev' },
  'a profile that chooses profiles': {
    files: { 'resources/application-dev.yml': 'spring.profiles.active: local' },
    args: ['--spring.profiles.active=dev'],
  },
  'a misspelt profile': {
    files: { 'resources/application-prod.yml': 'a: 1' },
    args: ['--spring.profiles.active=pord'],
  },
  'an import that is not there': { yml: 'spring.config.import: secrets.yml' },
  'a config server': { yml: 'spring.config.import: "configserver:"' },
  'a file among the sources': {
    code: value('${shop.name}'),
    files: { 'src/application.yml': 'shop.name: Corner' },
    without: 'resources',
  },
  'a broken line in .env': { files: { '.env': 'SHOP_NAME Corner' } },
});
