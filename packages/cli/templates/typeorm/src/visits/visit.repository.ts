import { Repository } from '@vernal/boot';
import { repositoryOf } from '@vernal/starter-typeorm';
import { Visit } from './visit.entity';

@Repository()
export class VisitRepository extends repositoryOf(Visit) {
  findByName(name: string): Promise<Visit[]> {
    return this.findBy({ name });
  }
}
