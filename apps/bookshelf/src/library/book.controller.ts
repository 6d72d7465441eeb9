import {
  GetMapping,
  HttpStatus,
  PathVariable,
  PostMapping,
  RequestBody,
  RequestMapping,
  RequestParam,
  ResponseEntity,
  ResponseStatus,
  RestController,
} from '@vernal/starter-web';
import { Catalogue } from './catalogue';
import { LibraryRepository } from './library.repository';
import { Book, NewBook, NotFoundError } from './model';

@RestController()
@RequestMapping('/books')
export class BookController {
  constructor(
    private readonly library: LibraryRepository,
    private readonly catalogue: Catalogue,
  ) {}

  @GetMapping({ summary: 'Search by title or author', response: Book.array() })
  search(@RequestParam('q') text = ''): Promise<Book[]> {
    return this.library.findBooks(text);
  }

  @GetMapping('/{id}', { response: Book })
  async find(@PathVariable('id') id: number): Promise<Book> {
    const book = await this.library.findBook(id);
    if (!book) throw new NotFoundError(`There is no book ${id}.`);
    return book;
  }

  @GetMapping('/{id}/citation')
  cite(@PathVariable('id') id: number): Promise<string> {
    return this.catalogue.cite(id);
  }

  // A body that fails the schema gets 400, with each field's complaint, and never reaches the method.
  @PostMapping({ response: Book })
  @ResponseStatus(HttpStatus.CREATED)
  async add(@RequestBody(NewBook) details: NewBook): Promise<ResponseEntity<Book>> {
    const book = await this.library.addBook(details);
    return ResponseEntity.created(`/books/${book.id}`).body(book);
  }
}
