import { DuplicateKeyError } from '@vernal/starter-sql';
import { ExceptionHandler, InvalidRequestError, ResponseEntity } from '@vernal/starter-web';
import { ResponseStatusError, RestControllerAdvice } from '@vernal/starter-web';
import { z } from 'zod';

/** Neither database stores a NUL. */
export const Text = z.string().regex(/^[^\0]*$/, 'Must not have a NUL');

export const notFound = (what: string) => (): Error => new ResponseStatusError(404, `There is no such ${what}.`);

/** RealWorld has a shape of its own for input that is refused. */
@RestControllerAdvice()
export class ConduitAdvice {
  @ExceptionHandler(InvalidRequestError)
  invalid({ errors }: InvalidRequestError): ResponseEntity<object> {
    return unprocessable(errors.map(({ field, message }) => `${field}: ${message}`));
  }

  @ExceptionHandler(DuplicateKeyError)
  taken(): ResponseEntity<object> {
    return unprocessable(['The username or the email has already been taken']);
  }
}

const unprocessable = (body: string[]) => ResponseEntity.status(422).body({ errors: { body } });
