// No test imports this file, so only a scan can find it.
import { CommandLineRunner, Component } from '@vernal/boot';
import fs from 'node:fs';
import { Orders } from './orders.js';

@Component({ inject: [Orders] })
export class Unlisted extends CommandLineRunner {
  constructor(readonly orders: Orders) {
    super();
  }

  run(...args: string[]) {
    fs.appendFileSync('starts.txt', `${args[0] ?? 'by the entry file'}\n`);
  }
}
