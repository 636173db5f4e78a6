ALTER TABLE order_change_eras ADD COLUMN horizon_order_id bigint DEFAULT -9223372036854775808 NOT NULL;
--> statement-breakpoint
DROP FUNCTION IF EXISTS unnumbered_notes;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION note_order_changes() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
  -- A note can clash only with one of the same transaction, so no writer waits here.
  CASE TG_OP
    WHEN 'INSERT' THEN INSERT INTO order_change_notes (order_id) SELECT order_id FROM new_orders ON CONFLICT DO NOTHING;
    WHEN 'DELETE' THEN INSERT INTO order_change_notes (order_id) SELECT order_id FROM old_orders ON CONFLICT DO NOTHING;
    WHEN 'UPDATE' THEN INSERT INTO order_change_notes (order_id)
      SELECT order_id FROM old_orders UNION SELECT order_id FROM new_orders ON CONFLICT DO NOTHING;
    ELSE INSERT INTO order_change_notes (order_id) SELECT order_id FROM orders ON CONFLICT DO NOTHING;
  END CASE;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION first_unnumbered_note(state order_change_eras) RETURNS order_change_notes
LANGUAGE plpgsql STABLE AS $$
DECLARE
  note order_change_notes;
BEGIN
  SELECT * INTO note FROM (
    (SELECT * FROM order_change_notes WHERE written_in = ANY (state.awaited) ORDER BY 1, 2 LIMIT 1)
    UNION ALL
    (SELECT * FROM order_change_notes WHERE (written_in, order_id) >= (state.horizon, state.horizon_order_id)
     ORDER BY 1, 2 LIMIT 1)) seeks
  ORDER BY 1, 2 LIMIT 1;
  RETURN note;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION number_order_changes(OUT current_era uuid, OUT more boolean) LANGUAGE plpgsql
SET enable_seqscan = off SET enable_bitmapscan = off SET plan_cache_mode = force_generic_plan
SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  -- Any restore or failover changes one of these. So does a restart, which costs one row.
  here text := concat_ws(' ', extract(epoch FROM pg_postmaster_start_time()), pg_relation_filepath('order_change_eras'));
  state order_change_eras;
  seen pg_snapshot;
  note order_change_notes;
  ids bigint[];
  start bigint;
BEGIN
  SELECT * INTO state FROM order_change_eras WHERE origin = here;
  IF FOUND AND first_unnumbered_note(state) IS NULL THEN
    current_era := state.era;
    more := false;
    RETURN;
  END IF;

  -- One caller numbers at a time, so that positions become visible in their own order.
  PERFORM pg_advisory_xact_lock(hashtext('pagebound changes'), hashtext(current_schema()));
  SELECT * INTO state FROM order_change_eras WHERE origin = here;
  IF NOT FOUND THEN
    INSERT INTO order_change_eras (origin, last_position)
    SELECT here, greatest(0, max(last_position), (SELECT max(position) FROM order_changes)) FROM order_change_eras
    RETURNING * INTO state;
  END IF;
  current_era := state.era;

  -- A transaction that this snapshot counts as ended has all its notes in sight of the statements below.
  seen := pg_current_snapshot();
  note := first_unnumbered_note(state);
  WITH taken AS (
    DELETE FROM order_change_notes WHERE ctid = ANY (ARRAY(
      SELECT ctid FROM order_change_notes WHERE (written_in, order_id) >= (note.written_in, note.order_id)
      ORDER BY written_in, order_id LIMIT 5000))
    RETURNING *)
  SELECT array_agg(order_id ORDER BY written_in, order_id) INTO ids FROM taken;

  -- The next call starts at the first note that is left, or else at the first transaction that had not begun.
  SELECT * INTO note FROM order_change_notes WHERE (written_in, order_id) >= (note.written_in, note.order_id)
  ORDER BY written_in, order_id LIMIT 1;
  more := FOUND;
  state.horizon := least(note.written_in, pg_snapshot_xmax(seen));
  state.horizon_order_id := CASE WHEN note.written_in < pg_snapshot_xmax(seen) THEN note.order_id ELSE -9223372036854775808 END;
  state.awaited := ARRAY(SELECT pg_snapshot_xip(seen)) || pg_current_xact_id();

  -- The clock keeps a position from being given twice, even if the tables are put back in place.
  start := greatest(state.last_position, extract(epoch FROM clock_timestamp()) * 1e6);
  INSERT INTO order_changes (order_id, position)
  SELECT id, start + max(place) FROM unnest(ids) WITH ORDINALITY taken (id, place) GROUP BY id ORDER BY 2
  ON CONFLICT (order_id) DO UPDATE SET position = excluded.position;
  UPDATE order_change_eras
  SET last_position = coalesce(start + cardinality(ids), last_position),
      horizon = state.horizon, horizon_order_id = state.horizon_order_id, awaited = state.awaited
  WHERE era = state.era;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION number_order_changes_as_owner(OUT current_era uuid, OUT more boolean) LANGUAGE sql
SECURITY DEFINER SET search_path FROM CURRENT AS $$
  SELECT * FROM number_order_changes()
$$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION read_order_changes(reader_era uuid, reader_head bigint, reader_position bigint, size integer)
RETURNS TABLE (era uuid, head bigint, restarted boolean, more boolean, order_id bigint, "position" bigint) LANGUAGE plpgsql
SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off SET plan_cache_mode = force_generic_plan
SET search_path FROM CURRENT AS $$
#variable_conflict use_column
DECLARE
  numbering record;
BEGIN
  IF has_table_privilege('order_changes', 'insert') THEN
    numbering := number_order_changes();
  ELSE
    numbering := number_order_changes_as_owner();
  END IF;
  -- A reader who has seen further into an era than this store has, saw what a restore undid.
  restarted := reader_era IS NOT NULL
    AND NOT EXISTS (SELECT FROM order_change_eras WHERE era = reader_era AND last_position >= reader_head);
  RETURN QUERY
    SELECT era, last_position, restarted, numbering.more, page.*
    FROM order_change_eras LEFT JOIN (
      SELECT order_id, position FROM order_changes
      WHERE position > CASE WHEN restarted THEN 0 ELSE reader_position END ORDER BY position LIMIT size) page ON true
    WHERE era = numbering.current_era ORDER BY position;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION next_order_id() RETURNS bigint LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
  keys regclass := pg_get_serial_sequence('orders', 'order_id');
  id bigint;
BEGIN
  IF has_sequence_privilege(keys, 'usage') THEN
    RETURN nextval(keys);
  END IF;
  -- A role that may insert orders has no need of that grant. It draws a key by an insert that is undone.
  INSERT INTO orders (number) VALUES (gen_random_uuid()) RETURNING order_id INTO id;
  RAISE SQLSTATE 'PB001';
EXCEPTION WHEN SQLSTATE 'PB001' THEN
  RETURN id;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION lock_orders(ids bigint[]) RETURNS jsonb LANGUAGE plpgsql
SET enable_seqscan = off SET enable_sort = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
  RETURN (SELECT jsonb_object_agg(order_id, ctid)
          FROM (SELECT order_id, ctid FROM orders WHERE order_id = ANY (ids) ORDER BY order_id FOR NO KEY UPDATE) locked);
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION raise_versions(ids bigint[]) RETURNS void LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  addresses tid[] := ARRAY(SELECT value::tid FROM jsonb_each_text(lock_orders(ids)));
BEGIN
  IF cardinality(addresses) > 0 THEN
    UPDATE orders SET version = version + 1 WHERE ctid = ANY (addresses);
  END IF;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION touch_orders_of_details() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  touched bigint[] := '{}';
  id bigint;
BEGIN
  IF TG_OP <> 'DELETE' THEN touched := ARRAY(SELECT DISTINCT order_id FROM new_details); END IF;
  IF TG_OP <> 'INSERT' THEN touched := touched || ARRAY(SELECT DISTINCT order_id FROM old_details); END IF;
  PERFORM raise_versions(touched);
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION tally_order_lines() RETURNS trigger LANGUAGE plpgsql
SET enable_seqscan = off SET jit = off
SET plan_cache_mode = force_generic_plan
SET search_path FROM CURRENT AS $$
DECLARE
  changes order_line_change[] := '{}';
  addresses jsonb;
  emptied tid[];
BEGIN
  IF TG_OP <> 'DELETE' THEN
    changes := ARRAY(
      SELECT (order_id, line_number / 1024, count(*), sum(amount), max(line_number))::order_line_change
      FROM new_lines GROUP BY order_id, line_number / 1024);
  END IF;
  IF TG_OP <> 'INSERT' THEN
    changes := changes || ARRAY(
      SELECT (order_id, line_number / 1024, -count(*), -sum(amount), 0)::order_line_change
      FROM old_lines GROUP BY order_id, line_number / 1024);
  END IF;
  IF cardinality(changes) = 0 THEN
    RETURN NULL;
  END IF;

  -- The order's row is the lock for its buckets too.
  addresses := lock_orders(ARRAY(SELECT order_id FROM unnest(changes)));
  UPDATE orders
  SET total = total + change.amount, version = version + 1,
      last_line_number = greatest(orders.last_line_number, change.last_line_number)
  FROM (SELECT order_id, sum(amount) AS amount, max(last_line_number) AS last_line_number
        FROM unnest(changes) GROUP BY order_id) change
  WHERE orders.ctid = (addresses ->> change.order_id::text)::tid;

  -- An order has no address if its deletion is what removed the lines.
  WITH counted AS (
    INSERT INTO order_line_buckets AS kept (order_id, bucket, count)
    SELECT order_id, bucket, sum(count) FROM unnest(changes) WHERE addresses ? order_id::text
    GROUP BY order_id, bucket HAVING sum(count) <> 0 ORDER BY order_id, bucket
    ON CONFLICT (order_id, bucket) DO UPDATE SET count = kept.count + excluded.count
    RETURNING ctid, count)
  SELECT array_agg(ctid) INTO emptied FROM counted WHERE count = 0;
  IF emptied IS NOT NULL THEN
    DELETE FROM order_line_buckets WHERE ctid = ANY (emptied);
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION customers_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9
SET search_path FROM CURRENT AS $$
  SELECT ARRAY(
    SELECT customer_id FROM customers WHERE search_fold(name || ' ' || handle || ' ' || coalesce(email, '')) LIKE pattern)
$$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION products_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9
SET search_path FROM CURRENT AS $$
  SELECT ARRAY(SELECT product_id FROM products WHERE search_fold(name || ' ' || sku) LIKE pattern)
$$;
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
             count(*), sum(coalesce(fractional_quantity, quantity)), sum(amount)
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
               -count(*), -sum(coalesce(fractional_quantity, quantity)), -sum(amount)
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
CREATE OR REPLACE FUNCTION run_above_read_committed(statement text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF current_setting('transaction_isolation') IN ('repeatable read', 'serializable') THEN
    EXECUTE statement;
  END IF;
EXCEPTION WHEN object_in_use THEN
  -- The TRUNCATE that fired the trigger empties that table too, which is as good.
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION follow_truncate_of_details() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
  PERFORM raise_versions(ARRAY(SELECT DISTINCT order_id FROM order_line_details));
  -- We cannot note the orders that we cannot see. With its era gone, each reader of the feed starts again.
  PERFORM run_above_read_committed('TRUNCATE order_change_eras');
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION follow_truncate_of_lines() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
  PERFORM run_above_read_committed('TRUNCATE order_line_buckets');
  PERFORM run_above_read_committed('TRUNCATE order_line_sums');
  DELETE FROM order_line_buckets;
  DELETE FROM order_line_sums;
  DELETE FROM order_line_wordings;
  UPDATE orders SET total = 0, version = version + 1 WHERE last_line_number > 0;

  -- We cannot reset the total of an order that we cannot see. A new constraint is checked against every row.
  PERFORM run_above_read_committed(
    'ALTER TABLE orders ADD CONSTRAINT orders_are_empty CHECK (total = 0); ALTER TABLE orders DROP CONSTRAINT orders_are_empty');
  RETURN NULL;
EXCEPTION WHEN check_violation THEN
  RAISE serialization_failure USING MESSAGE = 'could not truncate order_lines, as a concurrent transaction has added lines',
    HINT = 'Run the transaction again.';
END $$;
--> statement-breakpoint
-- Giving TRUNCATE triggers of its own. A sharded store refuses TRUNCATE instead.
DO $$
BEGIN
  IF to_regproc('refuse_truncate_of_shards') IS NULL THEN
    CREATE OR REPLACE TRIGGER touch_truncates BEFORE TRUNCATE ON order_line_details EXECUTE FUNCTION follow_truncate_of_details();
    CREATE OR REPLACE TRIGGER tally_truncates AFTER TRUNCATE ON order_lines EXECUTE FUNCTION follow_truncate_of_lines();
    DROP TRIGGER tally_truncates_by_product ON order_lines;
  END IF;
END $$;
--> statement-breakpoint
-- Closing the store to the roles of an HTTP API
DO $$
DECLARE
  command text;
BEGIN
  -- Hosts such as Supabase give every new table to these roles by default privileges. An owner who has turned on
  -- row-level security for orders has decided who sees what, and is left alone.
  FOR command IN
    SELECT DISTINCT format('REVOKE ALL ON %s FROM %I', pg_class.oid::regclass, rolname)
    FROM pg_class, pg_default_acl, aclexplode(defaclacl) JOIN pg_roles ON pg_roles.oid = grantee
    WHERE rolname IN ('anon', 'anonymous', 'authenticated')
      AND defaclrole = relowner AND defaclnamespace IN (0, relnamespace) AND pg_roles.oid <> relowner
      AND relnamespace = quote_ident(current_schema())::regnamespace AND NOT relrowsecurity
      AND relname IN (
        'customers', 'products', 'orders', 'order_lines', 'order_line_details', 'order_line_buckets', 'order_line_sums',
        'order_line_wordings', 'order_changes', 'order_change_notes', 'order_change_eras', 'idempotency_keys',
        'pagebound_migrations', 'customers_customer_id_seq', 'products_product_id_seq', 'orders_order_id_seq')
      AND NOT (SELECT relrowsecurity FROM pg_class WHERE oid = 'orders'::regclass)
  LOOP
    EXECUTE command;
  END LOOP;
END $$;
--> statement-breakpoint
-- Granting what runs as the owner only to the roles that need it
DO $$
DECLARE
  command text;
BEGIN
  FOR command IN
    WITH grants AS (
      SELECT pg_class.oid AS of_table, privilege_type, coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC') AS role
      FROM pg_class, aclexplode(relacl) WHERE pg_class.oid IN ('orders'::regclass, 'order_changes'::regclass) AND grantee <> relowner)
    -- A trigger needs no grant on its function in order to fire.
    SELECT format('REVOKE ALL ON FUNCTION %s FROM %s', oid::regprocedure, coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC')), 1
    FROM pg_proc, aclexplode(coalesce(proacl, acldefault('f', proowner)))
    WHERE pronamespace = quote_ident(current_schema())::regnamespace AND grantee <> proowner
      AND proname IN ('touch_orders_of_details', 'note_order_changes', 'tally_by_product', 'follow_truncate_of_details',
                      'follow_truncate_of_lines', 'number_order_changes_as_owner')
    UNION
    SELECT format('GRANT USAGE ON SEQUENCE %s TO %s', pg_get_serial_sequence('orders', 'order_id'), role), 2
    FROM grants WHERE of_table = 'orders'::regclass AND privilege_type = 'INSERT'
    UNION
    SELECT format('GRANT EXECUTE ON FUNCTION number_order_changes_as_owner TO %s', role), 2
    FROM grants WHERE of_table = 'order_changes'::regclass
    GROUP BY role HAVING bool_or(privilege_type = 'SELECT') AND NOT bool_or(privilege_type = 'INSERT')
    ORDER BY 2
  LOOP
    EXECUTE command;
  END LOOP;
END $$;
