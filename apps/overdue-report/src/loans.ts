import fs from 'node:fs/promises';
import { Repository, VernalError, type ExitCodeGenerator } from '@vernal/boot';

export interface Loan {
  readonly title: string;
  readonly card: string;
  readonly due: string;
}

/** A `VernalError` is reported without a stack, and `getExitCode` decides how the process ends. */
export class BadInputError extends VernalError implements ExitCodeGenerator {
  constructor(description: string) {
    super({
      code: 'BAD_INPUT',
      description,
      action: 'Pass a JSON file that lists loans with a title, a card and a due date.',
    });
  }

  getExitCode(): number {
    return 2;
  }
}

@Repository()
export class Loans {
  async read(file: string): Promise<Loan[]> {
    let loans: unknown;
    try {
      loans = JSON.parse(await fs.readFile(file, 'utf8'));
    } catch (error) {
      throw new BadInputError(`${file} cannot be read: ${(error as Error).message}`);
    }
    if (!Array.isArray(loans)) throw new BadInputError(`${file} is not a list.`);
    const bad = loans.findIndex(
      (loan: Partial<Loan> | null) => !loan?.title || !loan.card || Number.isNaN(Date.parse(loan.due ?? '')),
    );
    if (bad >= 0) throw new BadInputError(`Loan ${bad + 1} of ${file} is incomplete.`);
    return loans as Loan[];
  }
}
