// Written by `vernal db types`. Change the migrations, and run it again.
import type { Generated } from '@vernal/starter-sql';

export interface Schema {
  visits: {
    id: Generated<number>;
    name: string;
  };
}
