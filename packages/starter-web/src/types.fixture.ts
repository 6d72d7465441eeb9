import { z } from 'zod';
import {
  createArgument,
  GetMapping,
  httpReply,
  modelAttribute,
  MultipartFile,
  requestPart,
  pathVariable,
  PostMapping,
  requestBody,
  requestParam,
  ResponseEntity,
  RestController,
  type FastifyReply,
} from '@vernal/starter-web';

const Book = z.object({ title: z.string(), copies: z.number().default(1) });

const Caller = createArgument(async (request, _reply, header: string = 'x-user') => String(request.headers[header]));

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

  @PostMapping('/upload', {
    args: [
      requestPart('a'),
      requestPart('b', [MultipartFile]),
      requestPart('c', Book),
      requestPart('d', Buffer),
      modelAttribute(Book),
      Caller('x-name'),
    ],
  })
  upload(
    _a: MultipartFile,
    _b: MultipartFile[],
    _c: { title: string },
    _d: Buffer,
    _model: { copies: number },
    _caller: string,
  ) {}

  // @ts-expect-error the argument gives text
  @GetMapping('/e', { args: [Caller()] })
  wrongCaller(_caller: number) {}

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

export const marks: ParameterDecorator[] = [Caller, Caller('x-name')];
