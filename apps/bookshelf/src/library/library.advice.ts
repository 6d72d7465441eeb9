import { ExceptionHandler, HttpStatus, ProblemDetail, RestControllerAdvice } from '@vernal/starter-web';
import { NotFoundError, RefusedError } from './model';

/** Turns the library's errors into problem details, for every controller. */
@RestControllerAdvice()
export class LibraryAdvice {
  @ExceptionHandler(NotFoundError)
  notFound(error: NotFoundError): ProblemDetail {
    return ProblemDetail.forStatusAndDetail(HttpStatus.NOT_FOUND, error.message);
  }

  @ExceptionHandler(RefusedError)
  refused(error: RefusedError): ProblemDetail {
    return ProblemDetail.forStatusAndDetail(HttpStatus.CONFLICT, error.message);
  }
}
