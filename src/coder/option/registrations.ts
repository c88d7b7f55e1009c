import { Definitions } from '../../types/definitions.js';
import type { Class } from '../../types/lineage.js';
import type { Filter } from '../filter/filter.js';
import type { ICoder } from './icoder.js';

/** What has been added to one option. The lists only grow. */
export class Registrations {
  readonly types = new Definitions();
  readonly coders: ICoder[] = [];
  readonly defaultFilters: Filter[] = [];
  readonly classFilters: { cls: Class; filter: Filter }[] = [];
  readonly skipped: Class[] = [];

  /** Counts changes; 0 while nothing has been added. */
  get revision(): number {
    const { types, coders, defaultFilters, classFilters, skipped } = this;
    return (
      types.revision + coders.length + defaultFilters.length + classFilters.length + skipped.length
    );
  }
}
