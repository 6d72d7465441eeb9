/** An application with a starter of someone else's, for the tests of the schema. */
export const SHOP = {
  'src/shop.ts': `import * as v from '@vernal/boot';
    enum Colour { Red = 'red', Green = 'green' }
    class Branch {
      /** Where it is. */
      city = '';
      tills = 1;
    }
    class Base {
      /** Inherited. */
      open = true;
    }
    @v.ConfigurationProperties('shop')
    export class ShopProperties extends Base {
      /** The most that
       * one basket holds. */
      maxItems = 10;
      timeout = v.Duration.ofSeconds(5);
      mode: 'eat-in' | 'take-away' = 'eat-in';
      @v.Property({ type: Colour }) colour = Colour.Red;
      @v.Property({ listOf: Branch }) branches: Branch[] = [];
      @v.Property({ mapOf: Branch }) outlets: Record<string, Branch> = {};
      @v.Property({ mapOf: Number }) limits: Record<string, number> = {};
      mail = {
        /** Its host. */
        host: 'localhost',
      };
      password = 'hunter2';
      home = process.env.PATH ?? '';
    }
    @v.ConfigurationProperties('live') @v.Profile('live')
    class LiveProperties {
      constructor(/** Whom to call. */ @v.Property({ required: true }) readonly phone: string, readonly rings = 3) {}
    }
    class Pool { size = 4; }
    @v.Configuration() class Pools {
      @v.Value('\${shop.motto:Hi}') motto = '';
      @v.Bean() @v.ConfigurationProperties('pool') pool(): Pool { return new Pool(); }
    }`,
  'node_modules/mail-starter/package.json': '{ "name": "mail-starter" }',
  'node_modules/mail-starter/META-INF/spring.factories': 'EnableAutoConfiguration=./index.js#Mail',
  'node_modules/mail-starter/index.d.ts':
    'declare class PostProperties {\n  /** Where letters go. */\n  folder: string;\n}',
  'node_modules/mail-starter/index.js': `const v = require('@vernal/boot');
    class PostProperties { folder = 'outbox'; }
    v.ConfigurationProperties('post')(PostProperties);
    exports.Mail = class Mail {};
    for (const mark of [v.AutoConfiguration(), v.ConditionalOnProperty('post.enabled'), v.EnableConfigurationProperties(PostProperties)]) mark(exports.Mail);`,
};
