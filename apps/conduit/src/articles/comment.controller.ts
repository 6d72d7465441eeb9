import { AuthenticationPrincipal } from '@vernal/starter-security';
import { DeleteMapping, GetMapping, PathVariable, PostMapping, RequestBody } from '@vernal/starter-web';
import { RequestMapping, ResponseStatus, RestController } from '@vernal/starter-web';
import { z } from 'zod';
import { Text } from '../errors';
import type { Comment } from '../model';
import type { Caller } from '../security';
import { Comments } from './comments';

const Add = z.object({ comment: z.object({ body: Text.min(1) }) });

@RestController()
@RequestMapping('/articles/{slug}/comments')
export class CommentController {
  constructor(private readonly comments: Comments) {}

  @GetMapping()
  async list(@PathVariable() slug: string, @AuthenticationPrincipal() me?: Caller): Promise<{ comments: Comment[] }> {
    return { comments: await this.comments.list(slug, me) };
  }

  @PostMapping()
  async add(
    @PathVariable() slug: string,
    @RequestBody(Add) { comment }: z.infer<typeof Add>,
    @AuthenticationPrincipal() me: Caller,
  ): Promise<{ comment: Comment }> {
    return { comment: await this.comments.add(slug, comment.body, me) };
  }

  @DeleteMapping('/{id}')
  @ResponseStatus(204)
  remove(@PathVariable() slug: string, @PathVariable('id', z.int32()) id: number): Promise<void> {
    return this.comments.remove(slug, id);
  }
}
