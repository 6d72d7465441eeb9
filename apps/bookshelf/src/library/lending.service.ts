import { Logger, Service } from '@vernal/boot';
import { QueueTemplate } from '@vernal/starter-queue';
import { Transactional } from '@vernal/starter-sql';
import { LibraryProperties } from './library.properties';
import { LibraryRepository } from './library.repository';
import { dayOf, NotFoundError, RefusedError, type Loan, type NewLoan } from './model';

/** The library's rules. It knows nothing of HTTP. */
@Service()
export class LendingService {
  constructor(
    private readonly library: LibraryRepository,
    private readonly rules: LibraryProperties,
    private readonly queues: QueueTemplate,
    private readonly logger: Logger,
  ) {}

  @Transactional()
  async lend({ bookId, member }: NewLoan): Promise<Loan> {
    const book = await this.library.findBook(bookId);
    if (!book) throw new NotFoundError(`There is no book ${bookId}.`);
    await this.library.lockMember(member);
    const open = await this.library.findOpenLoans(member);
    if (open.length >= this.rules.maxLoans) throw new RefusedError(`${member} has ${open.length} books out already.`);
    if (!(await this.library.takeCopy(bookId))) throw new RefusedError(`Every copy of ${book.title} is out.`);

    const loan = await this.library.addLoan({ bookId, member }, dayOf(Date.now() + this.rules.loanPeriod.toMillis()));
    // The job is part of the transaction: there is a receipt if, and only if, there is a loan.
    await this.queues.send('receipts', loan);
    this.logger.info(`Lent ${book.title} until ${loan.dueOn}`);
    return loan;
  }

  @Transactional()
  async takeBack(loanId: number): Promise<Loan> {
    const loan = await this.library.findLoan(loanId);
    if (!loan) throw new NotFoundError(`There is no loan ${loanId}.`);
    const returnedOn = dayOf(Date.now());
    if (!(await this.library.closeLoan(loanId, returnedOn))) throw new RefusedError('That book is back already.');
    await this.library.putCopyBack(loan.bookId);
    return { ...loan, returnedOn };
  }
}
