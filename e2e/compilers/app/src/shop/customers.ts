import { Autowired, Repository, type Ref } from '@vernal/boot';
import { Orders } from './orders.js';

@Repository
export class Customers {
  @Autowired(() => Orders) orders!: Ref<Orders>;
}
