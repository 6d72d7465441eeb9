import { launch } from '#testing/application';

/** A web application in plain JavaScript, with a scanned controller and a configuration file. */
export const SHOP = {
  'src/main.js': `const { SpringApplication, SpringBootApplication } = require('@vernal/boot');
    class Shop {}
    SpringBootApplication()(Shop);
    SpringApplication.run(Shop);`,
  'src/greetings/controller.js': `const { value } = require('@vernal/boot');
    const { GetMapping, RestController } = require('@vernal/starter-web');
    class Greetings {
      constructor(salutation) { this.salutation = salutation; }
      greet() { return { message: this.salutation + ', Ada!' }; }
    }
    GetMapping('/greetings/Ada')(Greetings.prototype, 'greet', Object.getOwnPropertyDescriptor(Greetings.prototype, 'greet'));
    RestController({ inject: [value('\${salutation}', String)] })(Greetings);`,
  'resources/application.yml': 'salutation: Hello\n',
};

export const GREETING = { '/greetings/Ada': { message: 'Hello, Ada!' } };

/** Starts an application, and resolves to its answers to some requests and to its output, once it has shut down. */
export async function visit(dir: string, main: string, paths = Object.keys(GREETING)) {
  const application = launch(dir, { main, args: ['--server.port=0', '--server.address=127.0.0.1'] });
  const [, port] = await application.prints(/started on port (\d+)[^]*Started/);
  const answers = {};
  for (const path of paths) answers[path] = await (await fetch(`http://127.0.0.1:${port}${path}`)).json();
  return { answers, ...(await application.stop()) };
}
