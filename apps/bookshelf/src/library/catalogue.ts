import { Service } from '@vernal/boot';
import { Cacheable } from '@vernal/starter-cache';
import { LibraryRepository } from './library.repository';
import { NotFoundError } from './model';

@Service()
export class Catalogue {
  constructor(private readonly library: LibraryRepository) {}

  // A title and an author never change, so each replica may keep its own copy. A rejection is not cached.
  @Cacheable('citations')
  async cite(bookId: number): Promise<string> {
    const book = await this.library.findBook(bookId);
    if (!book) throw new NotFoundError(`There is no book ${bookId}.`);
    return `${book.title}, by ${book.author}`;
  }
}
