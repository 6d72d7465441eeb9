import { Service } from '@vernal/boot';

@Service()
export class Mailer {
  send() {
    return 'sent';
  }
}
