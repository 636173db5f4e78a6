// Prints, for a migration, each function of src/db/functions whose text differs from what the migrations leave.
import { changedFunctions, currentFunctions, functionsIn } from "../src/db/functions/index.js";
import { migrations } from "../src/db/migrate.js";

const statements = migrations().flatMap(({ sql }) => sql);
const migrated = new Map(statements.flatMap((statement) => [...functionsIn(statement)]));

for (const statement of changedFunctions(migrated, currentFunctions("plain")))
  process.stdout.write(`${statement}\n--> statement-breakpoint\n`);
