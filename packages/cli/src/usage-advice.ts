import { findStarter, starterMeant } from './scaffolding/starters';

const START = '`npm start` compiles and runs, and `vernal dev` restarts on every change.';
const GENERATE = 'Nothing has to be registered: write a decorated class under src, and the scan finds it.';

/** Commands that other frameworks have. */
const ELSEWHERE = new Map([
  ['start', START],
  ['run', START],
  ['serve', START],
  ['test', 'Tests run with `npm test`.'],
  ['generate', GENERATE],
  ['g', GENERATE],
  ['init', '`vernal new <folder>` writes a project.'],
  ['remove', 'Uninstall the package, as in `npm uninstall @vernal/starter-cache`.'],
  ['db migrate', 'Migrations run whenever the application starts.'],
]);

const RUNS = ['dev', 'check', 'schema', 'inspect', 'db'];

/** For wrong usage whose intent is plain, where the parser could only say that a word is unknown. */
export function adviseOnUsage(args: readonly string[]): string | undefined {
  const [command = '', ...rest] = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const foreign = [command, `${command} ${rest[0]}`].find((words) => ELSEWHERE.has(words));
  if (foreign) return `unknown command '${foreign}'. ${ELSEWHERE.get(foreign)}`;

  const property = RUNS.includes(command) && rest.find((arg) => /^--(port(=|$)|[a-z][\w-]*\.)/.test(arg));
  if (property) {
    const written = property.includes('.') ? property.replace(/=.*/s, '=…') : '--server.port=9000';
    return `unknown option '${property.replace(/=.*/s, '')}'. A property for the application comes after "--", as in: -- ${written}`;
  }

  const flag = command === 'new' && rest.find((arg) => arg.startsWith('--') && !findStarter(arg.slice(2)));
  const meant = flag && starterMeant(flag.slice(2));
  return meant ? `unknown option '${flag}'. Did you mean --${meant}?` : undefined;
}
