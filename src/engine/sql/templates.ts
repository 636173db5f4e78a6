// A statement's text is written once for each shape that requests have. Later requests only bind their values to it.
import { BoundedCache, memoized } from "../definition/cache.js";
import type { BatchStatement } from "./batching.js";
import { arePlain, type Dialect, type Inputs, type Step } from "./statement.js";

interface Template {
  readonly steps: readonly Step[];
  /** By the SQL that a request makes for itself, in its scopes and filters. */
  readonly variants: BoundedCache<Pick<BatchStatement, "text" | "reusable" | "columns">>;
}

const MOST_SHAPES = 1000;
const MOST_VARIANTS = 8;
/** A longer text is that of a large filter, which costs PostgreSQL far more than it costs to write. */
const LONGEST_TEXT = 8000;

const templates = memoized<Dialect, BoundedCache<Template>>(() => new BoundedCache(MOST_SHAPES));

/**
 * What `write` would give. `shape` must stand for all that its text depends on, apart from the list's plan and what
 * it gives the writer as an input.
 */
export function fromTemplate(
  dialect: Dialect,
  shape: string,
  inputs: Inputs,
  keyCount: number,
  write: () => BatchStatement,
): BatchStatement {
  // On shards the text depends on which keys are equal.
  if ((dialect.shardKeys && keyCount !== 1) || !arePlain(inputs.keys)) return write();
  const key = `${inputs.list.id} ${keyCount === 1} ${!dialect.shardKeys} ${shape}`;
  const known = templates(dialect).get(key);
  const written = known ? undefined : write();
  const steps = known?.steps ?? written?.steps;
  if (!steps) return written as BatchStatement;

  const parameters: unknown[] = [];
  let own = "";
  for (const step of steps) own += step(inputs, parameters);
  const variant = known?.variants.get(own);
  if (variant)
    return { text: variant.text, parameters, reusable: variant.reusable, keyCount, columns: variant.columns };

  const statement = written ?? write();
  const { text, reusable, columns } = statement;
  if (text.length > LONGEST_TEXT) return statement;
  const template = known ?? { steps, variants: new BoundedCache(MOST_VARIANTS) };
  template.variants.set(own, { text, reusable, columns });
  if (!known) templates(dialect).set(key, template);
  return statement;
}
