import { onEachDriver } from "./drivers.js";
import { filters } from "./filters.cases.js";
import { prefetching } from "./prefetch.cases.js";
import { properties } from "./properties.cases.js";
import { relations } from "./relations.cases.js";
import { sorts } from "./sorts.cases.js";
import { manyToMany } from "./through.cases.js";
import { exactValues } from "./values.cases.js";

// One file, as PGlite takes seconds to start.
onEachDriver((target) => {
  exactValues(target);
  filters(target);
  relations(target);
  properties(target);
  prefetching(target);
  // These test the text of statements, which is the same in a transaction.
  if (target.inTransaction) return;
  sorts(target);
  manyToMany(target);
});
