import { defineType } from 'jsonex';

/** A new class with these defaults and field specs. */
export const classOf = (defaults, fields = {}) =>
  defineType(
    class Row {
      constructor() {
        Object.assign(this, structuredClone(defaults));
      }
    },
    { fields },
  );
