import { GetMapping, RequestHeader, RestController } from '@vernal/starter-web';

@RestController()
export class HomeController {
  @GetMapping('/')
  home(@RequestHeader() host: string): string {
    const url = `http://${host}`;
    const post = `curl -H 'content-type: application/json' -d`;
    return `Bookshelf, a lending library. Try these:

Browse            curl ${url}/books
Search            curl '${url}/books?q=austen'
Cite one          curl ${url}/books/1/citation
Add a book        ${post} '{"title":"Emma","author":"Jane Austen","copies":2}' ${url}/books
Borrow one        ${post} '{"bookId":1,"member":"Ada"}' ${url}/loans
See what is out   curl '${url}/loans?member=Ada'
Bring it back     curl -X POST ${url}/loans/1/return
Make a mistake    ${post} '{"title":"","copies":0}' ${url}/books

OpenAPI           ${url}/v3/api-docs
Health            ${url}/actuator/health
Metrics           ${url}/actuator/prometheus
Inspect the start ${url}/actuator/inspector
`;
  }
}
