import {
  GetMapping,
  HttpStatus,
  pathVariable,
  PostMapping,
  requestBody,
  RequestMapping,
  requestParam,
  ResponseStatus,
  RestController,
} from '@vernal/starter-web';
import { LendingService } from './lending.service';
import { LibraryRepository } from './library.repository';
import { Loan, NewLoan } from './model';

// This one lists its arguments in the mappings, which the compiler checks against the methods.
@RestController()
@RequestMapping('/loans')
export class LoanController {
  constructor(
    private readonly lending: LendingService,
    private readonly library: LibraryRepository,
  ) {}

  @GetMapping({ args: [requestParam('member', String, { required: false })], response: Loan.array() })
  open(member?: string): Promise<Loan[]> {
    return this.library.findOpenLoans(member);
  }

  @PostMapping({ args: [requestBody(NewLoan)], response: Loan })
  @ResponseStatus(HttpStatus.CREATED)
  borrow(details: NewLoan): Promise<Loan> {
    return this.lending.lend(details);
  }

  @PostMapping('/{id}/return', { args: [pathVariable('id', Number)], response: Loan })
  bringBack(id: number): Promise<Loan> {
    return this.lending.takeBack(id);
  }
}
