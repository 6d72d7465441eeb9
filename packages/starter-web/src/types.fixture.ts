import { z } from 'zod';
import {
  GetMapping,
  httpReply,
  pathVariable,
  PostMapping,
  requestBody,
  requestParam,
  ResponseEntity,
  RestController,
  type FastifyReply,
} from '@vernal/starter-web';

const Book = z.object({ title: z.string(), copies: z.number().default(1) });

@RestController
export class Typed {
  @GetMapping bare() {}

  @GetMapping('/{id}', {
    args: [pathVariable('id', Number), requestParam('q'), requestParam('by', ['asc', 'desc']), httpReply()],
  })
  fits(_id: number, _q: string, _by: 'asc' | 'desc', _reply: FastifyReply) {}

  @PostMapping({ args: [requestBody(Book), requestParam('n', [Number], { required: false })] })
  schema(_book: { title: string; copies: number }, _n?: number[]): ResponseEntity<number> {
    return Math.random() > 0.5 ? ResponseEntity.ok(1) : ResponseEntity.notFound().build();
  }

  @PostMapping('/raw', { args: [requestBody(Buffer)] })
  raw(_bytes: Buffer) {}

  // @ts-expect-error the variable is text
  @GetMapping('/a/{id}', { args: [pathVariable('id')] })
  wrongType(_id: number) {}

  // @ts-expect-error it may be undefined
  @GetMapping('/b', { args: [requestParam('q', String, { required: false })] })
  notOptional(_q: string) {}

  // @ts-expect-error the second parameter has no argument
  @GetMapping('/c', { args: [requestParam('q')] })
  tooFew(_q: string, _page: number) {}

  // @ts-expect-error the schema gives no isbn
  @PostMapping('/d', { args: [requestBody(Book)] })
  wrongBody(_book: { isbn: string }) {}
}
