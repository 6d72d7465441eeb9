import { AuthenticationManager, AuthenticationPrincipal, JwtEncoder } from '@vernal/starter-security';
import { GetMapping, PostMapping, PutMapping, RequestBody, ResponseStatus, RestController } from '@vernal/starter-web';
import { z } from 'zod';
import { Text } from '../errors';
import type { Account } from '../model';
import type { Caller } from '../security';
import { AccountChange, Accounts, Registration } from './accounts';

const Register = z.object({ user: Registration });
const LogIn = z.object({ user: z.object({ email: Text, password: z.string() }) });
const Update = z.object({ user: AccountChange });
type User = { user: Account & { token: string } };

@RestController()
export class UserController {
  constructor(
    private readonly accounts: Accounts,
    private readonly logIns: AuthenticationManager,
    private readonly tokens: JwtEncoder,
  ) {}

  @PostMapping('/users')
  @ResponseStatus(201)
  async register(@RequestBody(Register) { user }: z.infer<typeof Register>): Promise<User> {
    return this.current(await this.accounts.register(user));
  }

  @PostMapping('/users/login')
  async logIn(@RequestBody(LogIn) { user }: z.infer<typeof LogIn>): Promise<User> {
    const { principal } = await this.logIns.authenticate(user.email, user.password);
    return this.current(principal as Caller);
  }

  @GetMapping('/user')
  async current(@AuthenticationPrincipal() me: Caller): Promise<User> {
    return { user: { ...(await this.accounts.find(me.id)), token: await this.tokens.encode({ sub: String(me.id) }) } };
  }

  @PutMapping('/user')
  async update(
    @AuthenticationPrincipal() me: Caller,
    @RequestBody(Update) { user }: z.infer<typeof Update>,
  ): Promise<User> {
    await this.accounts.update(me.id, user);
    return this.current(me);
  }
}
