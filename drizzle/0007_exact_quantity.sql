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
--> statement-breakpoint
-- Marking order lines, for counts and page jumps
do $marks$
declare
  path text := current_setting('search_path');
begin
  if to_regproc('refuse_truncate_of_shards') is not null then
    return; -- A sharded store has no marks.
  end if;
  -- Unless they are named last, a writer's temporary tables would come first on the path.
  perform set_config('search_path', concat_ws(', ',
    coalesce((select relnamespace::regnamespace::text from pg_class where oid = to_regclass('"order_lines"')), null),
    (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
  perform pagebound_marks_set_up('"order_lines"', $json${
    "name": "pagebound_order_line_v2",
    "version": "2506cae5",
    "spacing": 1024,
    "columns": {
      "c_order_id_1205": "order_id",
      "c_quantity_1a7b": "quantity",
      "c_line_number_6713": "line_number",
      "c_unit_price_71fa": "unit_price",
      "c_amount_cf38": "amount",
      "c_shipped_at_7303": "shipped_at",
      "c_product_id_83c9": "product_id"
    },
    "expressions": {},
    "lists": [
      {
        "name": "pagebound_order_line_v265ff61",
        "per": ["c_order_id_1205"],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_quantity_1a7b", "c_line_number_6713", "c_unit_price_71fa", "c_amount_cf38", "c_shipped_at_7303"],
        "sorts": [
          {
            "name": "pagebound_order_line_v265ff61_08e8ce",
            "columns": ["c_quantity_1a7b", "c_line_number_6713"],
            "indexed": 1
          },
          {
            "name": "pagebound_order_line_v265ff61_223cca",
            "columns": ["c_unit_price_71fa", "c_line_number_6713"],
            "indexed": 1
          },
          {
            "name": "pagebound_order_line_v265ff61_270c1c",
            "columns": ["c_amount_cf38", "c_line_number_6713"],
            "indexed": 1
          },
          {
            "name": "pagebound_order_line_v265ff61_655d59",
            "columns": ["c_shipped_at_7303", "c_line_number_6713"],
            "indexed": 1
          }
        ]
      },
      {
        "name": "pagebound_order_line_v265e463",
        "per": ["c_product_id_83c9"],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_order_id_1205", "c_line_number_6713"],
        "sorts": [
          {
            "name": "pagebound_order_line_v265e463_e72e6f",
            "columns": ["c_order_id_1205", "c_line_number_6713"],
            "indexed": 1
          }
        ]
      }
    ]
  }$json$);
  perform set_config('search_path', path, true);
end $marks$;
--> statement-breakpoint
-- Marking orders, for counts and page jumps
do $marks$
declare
  path text := current_setting('search_path');
begin
  if to_regproc('refuse_truncate_of_shards') is not null then
    return; -- A sharded store has no marks.
  end if;
  -- Unless they are named last, a writer's temporary tables would come first on the path.
  perform set_config('search_path', concat_ws(', ',
    coalesce((select relnamespace::regnamespace::text from pg_class where oid = to_regclass('"orders"')), null),
    (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
  perform pagebound_marks_set_up('"orders"', $json${
    "name": "pagebound_order_v2",
    "version": "2506cae5",
    "spacing": 1024,
    "columns": {
      "c_status_073c": "status",
      "c_placed_at_81cc": "placed_at",
      "c_order_id_1205": "order_id",
      "c_customer_id_d063": "customer_id",
      "c_natural_number_b74f": "natural_number",
      "c_total_1123": "total",
      "c_updated_at_e950": "updated_at"
    },
    "expressions": {},
    "lists": [
      {
        "name": "pagebound_order_v2038114",
        "per": ["c_status_073c"],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_placed_at_81cc", "c_order_id_1205"],
        "sorts": [
          {
            "name": "pagebound_order_v2038114_65936f",
            "columns": ["c_placed_at_81cc", "c_order_id_1205"],
            "indexed": 1
          }
        ]
      },
      {
        "name": "pagebound_order_v21a2792",
        "per": ["c_customer_id_d063"],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_placed_at_81cc", "c_order_id_1205"],
        "sorts": [
          {
            "name": "pagebound_order_v21a2792_65936f",
            "columns": ["c_placed_at_81cc", "c_order_id_1205"],
            "indexed": 1
          }
        ]
      },
      {
        "name": "pagebound_order_v2bb5bb1",
        "per": [],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_order_id_1205", "c_natural_number_b74f", "c_placed_at_81cc", "c_status_073c", "c_total_1123", "c_updated_at_e950"],
        "sorts": [
          {
            "name": "pagebound_order_v2bb5bb1_869c25",
            "columns": ["c_order_id_1205"],
            "indexed": 1
          },
          {
            "name": "pagebound_order_v2bb5bb1_694900",
            "columns": ["c_natural_number_b74f", "c_order_id_1205"],
            "indexed": 1
          },
          {
            "name": "pagebound_order_v2bb5bb1_65936f",
            "columns": ["c_placed_at_81cc", "c_order_id_1205"],
            "indexed": 1
          },
          {
            "name": "pagebound_order_v2bb5bb1_08acda",
            "columns": ["c_status_073c", "c_order_id_1205"],
            "indexed": 1
          },
          {
            "name": "pagebound_order_v2bb5bb1_6008a6",
            "columns": ["c_total_1123", "c_order_id_1205"],
            "indexed": 1
          },
          {
            "name": "pagebound_order_v2bb5bb1_0fbc04",
            "columns": ["c_updated_at_e950", "c_order_id_1205"],
            "indexed": 1
          }
        ]
      }
    ]
  }$json$);
  perform set_config('search_path', path, true);
end $marks$;
--> statement-breakpoint
-- Marking customers, for counts and page jumps
do $marks$
declare
  path text := current_setting('search_path');
begin
  if to_regproc('refuse_truncate_of_shards') is not null then
    return; -- A sharded store has no marks.
  end if;
  -- Unless they are named last, a writer's temporary tables would come first on the path.
  perform set_config('search_path', concat_ws(', ',
    coalesce((select relnamespace::regnamespace::text from pg_class where oid = to_regclass('"customers"')), null),
    (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
  perform pagebound_marks_set_up('"customers"', $json${
    "name": "pagebound_customer_v2",
    "version": "2506cae5",
    "spacing": 1024,
    "columns": {
      "c_customer_id_d063": "customer_id",
      "c_name_82a3": "name",
      "c_country_aff6": "country",
      "c_created_at_70c2": "created_at",
      "c_archived_at_0c78": "archived_at"
    },
    "expressions": {
      "where_f56f357b": "(\"archived_at\" is null)"
    },
    "lists": [
      {
        "name": "pagebound_customer_v2bb5bb1",
        "per": [],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_customer_id_d063", "c_name_82a3", "c_country_aff6", "c_created_at_70c2"],
        "sorts": [
          {
            "name": "pagebound_customer_v2bb5bb1_d48ebb",
            "columns": ["c_customer_id_d063"],
            "indexed": 1
          },
          {
            "name": "pagebound_customer_v2bb5bb1_420633",
            "columns": ["c_name_82a3", "c_customer_id_d063"],
            "indexed": 1
          },
          {
            "name": "pagebound_customer_v2bb5bb1_ce2090",
            "columns": ["c_country_aff6", "c_customer_id_d063"],
            "indexed": 1
          },
          {
            "name": "pagebound_customer_v2bb5bb1_948300",
            "columns": ["c_created_at_70c2", "c_customer_id_d063"],
            "indexed": 1
          }
        ]
      },
      {
        "name": "pagebound_customer_v222bdd5",
        "per": [],
        "texts": [],
        "where": "where_f56f357b",
        "visibleByGroup": false,
        "stored": ["c_customer_id_d063", "c_name_82a3", "c_country_aff6", "c_created_at_70c2"],
        "sorts": [
          {
            "name": "pagebound_customer_v222bdd5_d48ebb",
            "columns": ["c_customer_id_d063"],
            "indexed": 1
          },
          {
            "name": "pagebound_customer_v222bdd5_420633",
            "columns": ["c_name_82a3", "c_customer_id_d063"],
            "indexed": 1
          },
          {
            "name": "pagebound_customer_v222bdd5_ce2090",
            "columns": ["c_country_aff6", "c_customer_id_d063"],
            "indexed": 1
          },
          {
            "name": "pagebound_customer_v222bdd5_948300",
            "columns": ["c_created_at_70c2", "c_customer_id_d063"],
            "indexed": 1
          }
        ]
      }
    ]
  }$json$);
  perform set_config('search_path', path, true);
end $marks$;
--> statement-breakpoint
-- Marking products, for counts and page jumps
do $marks$
declare
  path text := current_setting('search_path');
begin
  if to_regproc('refuse_truncate_of_shards') is not null then
    return; -- A sharded store has no marks.
  end if;
  -- Unless they are named last, a writer's temporary tables would come first on the path.
  perform set_config('search_path', concat_ws(', ',
    coalesce((select relnamespace::regnamespace::text from pg_class where oid = to_regclass('"products"')), null),
    (select string_agg(quote_ident(name), ', ') from unnest(current_schemas(false)) name where name !~ '^pg_temp_'), 'pg_temp'), true);
  perform pagebound_marks_set_up('"products"', $json${
    "name": "pagebound_product_v2",
    "version": "2506cae5",
    "spacing": 1024,
    "columns": {
      "c_product_id_83c9": "product_id",
      "c_sku_bc7b": "sku",
      "c_name_82a3": "name",
      "c_category_edb2": "category"
    },
    "expressions": {},
    "lists": [
      {
        "name": "pagebound_product_v2bb5bb1",
        "per": [],
        "texts": [],
        "visibleByGroup": false,
        "stored": ["c_product_id_83c9", "c_sku_bc7b", "c_name_82a3", "c_category_edb2"],
        "sorts": [
          {
            "name": "pagebound_product_v2bb5bb1_ee8cf2",
            "columns": ["c_product_id_83c9"],
            "indexed": 1
          },
          {
            "name": "pagebound_product_v2bb5bb1_337c1c",
            "columns": ["c_sku_bc7b"],
            "indexed": 1
          },
          {
            "name": "pagebound_product_v2bb5bb1_c055d9",
            "columns": ["c_name_82a3", "c_product_id_83c9"],
            "indexed": 1
          },
          {
            "name": "pagebound_product_v2bb5bb1_ca4b59",
            "columns": ["c_category_edb2", "c_product_id_83c9"],
            "indexed": 1
          }
        ]
      }
    ]
  }$json$);
  perform set_config('search_path', path, true);
end $marks$;
