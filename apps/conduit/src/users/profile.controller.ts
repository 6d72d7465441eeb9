import { AuthenticationPrincipal } from '@vernal/starter-security';
import {
  DeleteMapping,
  GetMapping,
  PathVariable,
  PostMapping,
  RequestMapping,
  RestController,
} from '@vernal/starter-web';
import type { Profile } from '../model';
import type { Caller } from '../security';
import { Profiles } from './profiles';

@RestController()
@RequestMapping('/profiles/{username}')
export class ProfileController {
  constructor(private readonly profiles: Profiles) {}

  @GetMapping()
  async find(@PathVariable() username: string, @AuthenticationPrincipal() me?: Caller): Promise<{ profile: Profile }> {
    return { profile: await this.profiles.find(username, me) };
  }

  @PostMapping('/follow')
  async follow(@PathVariable() username: string, @AuthenticationPrincipal() me: Caller): Promise<{ profile: Profile }> {
    await this.profiles.follow(username, me);
    return this.find(username, me);
  }

  @DeleteMapping('/follow')
  async unfollow(
    @PathVariable() username: string,
    @AuthenticationPrincipal() me: Caller,
  ): Promise<{ profile: Profile }> {
    await this.profiles.unfollow(username, me);
    return this.find(username, me);
  }
}
