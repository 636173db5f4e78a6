-- Marks hold the quantity's old type, and keep a table from gaining a column with a default. A sharded store has none.
DO $$
BEGIN
  IF to_regproc('refuse_truncate_of_shards') IS NULL THEN
    PERFORM pagebound_marks_drop('order_lines', 'pagebound_order_line_v2');
    PERFORM pagebound_marks_drop('customers', 'pagebound_customer_v2');
    PERFORM pagebound_marks_drop('products', 'pagebound_product_v2');
  END IF;
END $$;
--> statement-breakpoint
DROP TRIGGER drop_fraction ON order_lines;
--> statement-breakpoint
DROP FUNCTION drop_fraction;
--> statement-breakpoint
-- Making the lines' quantities exact
DO $$
DECLARE
  -- A column's type cannot change while `amount` is computed from it, so `amount` is dropped and added again. These
  -- statements put back its indexes, constraints and grants, among them the owner's own.
  remakes text[] := ARRAY(
    WITH uses AS (
      SELECT classid, objid FROM pg_depend JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
      WHERE refclassid = 'pg_class'::regclass AND attrelid = 'order_lines'::regclass
      GROUP BY 1, 2 HAVING bool_or(attname = 'amount') AND NOT bool_or(attname = 'fractional_quantity'))
    SELECT pg_get_indexdef(indexrelid) FROM uses JOIN pg_index ON (classid, objid) = ('pg_class'::regclass, indexrelid)
    UNION ALL
    SELECT format('ALTER TABLE order_lines ADD CONSTRAINT %I %s', conname, pg_get_constraintdef(oid))
    FROM uses JOIN pg_constraint ON (classid, objid) = ('pg_constraint'::regclass, oid) WHERE contype <> 'n'
    UNION ALL
    SELECT format('GRANT %s (amount) ON order_lines TO %s', privilege_type, coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC'))
    FROM pg_attribute, aclexplode(attacl) WHERE attrelid = 'order_lines'::regclass AND attname = 'amount');
  remake text;
  dependents text;
BEGIN
  ALTER TABLE order_lines DROP COLUMN amount, DROP CONSTRAINT order_lines_fraction_rounds_to_quantity;
  ALTER TABLE order_lines
    ALTER COLUMN quantity TYPE numeric USING coalesce(fractional_quantity, quantity),
    ADD COLUMN amount numeric GENERATED ALWAYS AS (coalesce(own_amount, quantity * unit_price)) STORED NOT NULL,
    DROP COLUMN fractional_quantity;
  FOREACH remake IN ARRAY remakes LOOP
    EXECUTE remake;
  END LOOP;
EXCEPTION WHEN dependent_objects_still_exist OR feature_not_supported THEN
  GET STACKED DIAGNOSTICS dependents = PG_EXCEPTION_DETAIL;
  IF dependents = '' THEN RAISE; END IF;
  RAISE '% (%). Drop what depends on the columns quantity, fractional_quantity and amount, and make it again afterwards',
    SQLERRM, replace(dependents, E'\n', '; ');
END $$;
--> statement-breakpoint
ALTER TABLE order_lines
  ADD CONSTRAINT order_lines_quantity_fits CHECK (quantity between -2147483648 and 2147483647 and min_scale(quantity) <= 6);
--> statement-breakpoint
ANALYZE order_lines;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION raise_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.version := OLD.version + 1;
  IF TG_ARGV[0] IS DISTINCT FROM 'untimed' THEN
    -- now() would go backwards for a transaction that had waited for the row.
    NEW.updated_at := clock_timestamp();
  END IF;
  RETURN NEW;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION tally_by_product() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  emptied tid[];
BEGIN
  IF TG_OP <> 'DELETE' THEN
    -- The lock makes a writer fail whose old snapshot shows a wording that has since been cleared.
    INSERT INTO order_line_wordings
    SELECT product_id, wording_digest(description), search_fold(description)
    FROM (SELECT DISTINCT product_id, description COLLATE "C" FROM new_lines WHERE description IS NOT NULL) used
    WHERE NOT EXISTS (
      SELECT FROM order_line_wordings known
      WHERE (known.product_id, known.digest) = (used.product_id, wording_digest(used.description)) FOR KEY SHARE);

    IF EXISTS (SELECT FROM new_lines WHERE line_number > 1024) THEN
      INSERT INTO order_line_sums AS kept
      SELECT order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
             count(*), sum(quantity), sum(amount)
      FROM new_lines WHERE line_number > 1024 GROUP BY 1, 2, 4
      ON CONFLICT (order_id, product_id, digest) DO UPDATE
      SET lines = kept.lines + excluded.lines, units = kept.units + excluded.units, worth = kept.worth + excluded.worth;
    END IF;
  END IF;

  IF TG_OP <> 'INSERT' THEN
    IF EXISTS (SELECT FROM old_lines WHERE line_number > 1024) THEN
      WITH reduced AS (
        INSERT INTO order_line_sums AS kept
        SELECT order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
               -count(*), -sum(quantity), -sum(amount)
        FROM old_lines WHERE line_number > 1024 GROUP BY 1, 2, 4
        ON CONFLICT (order_id, product_id, digest) DO UPDATE
        SET lines = kept.lines + excluded.lines, units = kept.units + excluded.units, worth = kept.worth + excluded.worth
        RETURNING ctid, lines, units, worth)
      SELECT array_agg(ctid) INTO emptied FROM reduced WHERE (lines, units, worth) = (0, 0, 0);
      -- By address, for the reason given at lock_orders.
      DELETE FROM order_line_sums WHERE ctid = ANY (emptied);
    END IF;
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION recount_order_line_sums() RETURNS SETOF order_line_sums LANGUAGE sql STABLE
SET row_security = off SET search_path FROM CURRENT AS $$
  SELECT order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
         count(*), sum(quantity), sum(amount)
  FROM order_lines WHERE line_number > 1024 GROUP BY 1, 2, 4
$$;
--> statement-breakpoint
-- Adding versions to customers and products
ALTER TABLE customers ADD COLUMN version integer DEFAULT 1 NOT NULL;
--> statement-breakpoint
ALTER TABLE products ADD COLUMN version integer DEFAULT 1 NOT NULL;
--> statement-breakpoint
-- Whole rows are compared by their bytes, so a column may be added or altered, whatever its type.
CREATE TRIGGER raise_version BEFORE UPDATE ON customers FOR EACH ROW
WHEN (OLD.* *<> NEW.*) EXECUTE FUNCTION raise_version('untimed');
--> statement-breakpoint
CREATE TRIGGER raise_version BEFORE UPDATE ON products FOR EACH ROW
WHEN (OLD.* *<> NEW.*) EXECUTE FUNCTION raise_version('untimed');
--> statement-breakpoint
-- Orders are no longer sorted by the text of their numbers
DROP INDEX orders_of_customer_by_number;
