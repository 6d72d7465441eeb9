// Compiled by types.test.ts in both dialects. Each line that ends in `// error` must have one, and no other.
import { Cacheable, CacheConfig, CacheEvict, CachePut } from './index';

interface Book {
  id: number;
  title: string;
}

@CacheConfig('books')
export class Books {
  @Cacheable('books') async plain(_id: number) {}
  @Cacheable() bare() {}
  @Cacheable(['a', 'b'], {
    key: (book) => book.id,
    condition: (_book, fresh) => !fresh,
    unless: (title) => title.length > 9,
  })
  async inferred(book: Book, _fresh: boolean): Promise<string> {
    return book.title;
  }
  @CachePut({ cacheNames: 'books', keyFromResult: (saved) => saved.id })
  @CacheEvict('titles', { key: (title: string) => title.toLowerCase() })
  async add(title: string) {
    return { id: 1, title };
  }
  @Cacheable('a', { key: '#id' }) generic<T>(id: T): T {
    return id;
  }
  @Cacheable('a', { key: (id) => id }) private hidden(id: number, ..._more: string[]) {
    return id;
  }

  @Cacheable('a', { key: (book) => book.isbn }) noField(_book: Book) {} // error
  @Cacheable('a', { key: (id: string) => id }) otherType(_id: number) {} // error
  @Cacheable('a', { allEntries: true }) otherOption() {} // error
}
