CREATE FUNCTION natural_sort_key(rest text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  key text := '';
  start integer;
  digits integer;
BEGIN
  -- Each run of digits loses its leading zeros and gains its length in front, and that length its own.
  LOOP
    start := regexp_instr(rest COLLATE "C", '[0-9]');
    EXIT WHEN start = 0;
    key := key || left(rest, start - 1);
    rest := ltrim(substr(rest, start), '0');
    digits := length(rest) - length(ltrim(rest, '0123456789'));
    key := key || length(digits::text)::text || digits::text || left(rest, digits);
    rest := substr(rest, digits + 1);
  END LOOP;
  -- The cut keeps a key within an index entry. No number of up to 255 characters reaches it.
  RETURN left(key || rest, 600);
END $$;
--> statement-breakpoint
-- Adding money and versions to orders
ALTER TABLE orders
  ADD COLUMN discount numeric DEFAULT '0' NOT NULL,
  ADD COLUMN shipping numeric DEFAULT '0' NOT NULL,
  ADD COLUMN tax numeric DEFAULT '0' NOT NULL,
  ADD COLUMN tax_included boolean DEFAULT false NOT NULL,
  ADD COLUMN version integer DEFAULT 1 NOT NULL,
  ADD COLUMN updated_at timestamp with time zone DEFAULT now() NOT NULL,
  ADD COLUMN grand_total numeric
    GENERATED ALWAYS AS (total - discount + shipping + case when tax_included then 0 else tax end) STORED NOT NULL,
  ADD COLUMN natural_number text GENERATED ALWAYS AS (natural_sort_key(number)) STORED NOT NULL,
  ADD CONSTRAINT orders_discount_fits CHECK (abs(discount) < 1e28 and min_scale(discount) <= 6),
  ADD CONSTRAINT orders_shipping_fits CHECK (abs(shipping) < 1e28 and min_scale(shipping) <= 6),
  ADD CONSTRAINT orders_tax_fits CHECK (abs(tax) < 1e28 and min_scale(tax) <= 6);
--> statement-breakpoint
-- Indexing orders by their last change
CREATE INDEX orders_by_updated_at ON orders (updated_at, order_id);
--> statement-breakpoint
-- Indexing each customer's orders by their last change
CREATE INDEX orders_of_customer_by_updated_at ON orders (customer_id, updated_at, order_id);
--> statement-breakpoint
-- Indexing orders by natural number
CREATE INDEX orders_by_natural_number ON orders (natural_number, order_id);
--> statement-breakpoint
-- Indexing each customer's orders by natural number
CREATE INDEX orders_of_customer_by_natural_number ON orders (customer_id, natural_number, order_id);
--> statement-breakpoint
-- Adding exact quantities to lines
DO $$
DECLARE
  amount text := 'coalesce(own_amount, coalesce(fractional_quantity, quantity) * unit_price)';
BEGIN
  ALTER TABLE order_lines
    ADD COLUMN fractional_quantity numeric,
    ADD CONSTRAINT order_lines_fraction_rounds_to_quantity CHECK (
      quantity = sign(fractional_quantity) * ceil(abs(fractional_quantity)) and min_scale(fractional_quantity) between 1 and 6);
  -- The newer form keeps the column's place, and the views and indexes that a user has put on it.
  EXECUTE format(
    CASE WHEN current_setting('server_version_num')::integer >= 170000
      THEN 'ALTER TABLE order_lines ALTER COLUMN amount SET EXPRESSION AS (%s)'
      ELSE 'ALTER TABLE order_lines DROP COLUMN amount, ADD COLUMN amount numeric GENERATED ALWAYS AS (%s) STORED NOT NULL'
    END, amount);
END $$;
--> statement-breakpoint
-- Indexing lines by amount
CREATE INDEX order_lines_by_amount ON order_lines (order_id, amount, line_number);
--> statement-breakpoint
CREATE FUNCTION drop_fraction() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  -- A writer who sets only the whole quantity means that quantity.
  NEW.fractional_quantity := NULL;
  RETURN NEW;
END $$;
--> statement-breakpoint
CREATE TRIGGER drop_fraction BEFORE UPDATE OF quantity ON order_lines FOR EACH ROW
WHEN (NEW.fractional_quantity = OLD.fractional_quantity AND NEW.quantity <> OLD.quantity) EXECUTE FUNCTION drop_fraction();
--> statement-breakpoint
CREATE FUNCTION next_order_id() RETURNS bigint LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  -- Run as the owner, so that a role which may insert orders needs no grant on their sequence.
  RETURN nextval(pg_get_serial_sequence('orders', 'order_id'));
END $$;
--> statement-breakpoint
CREATE FUNCTION raise_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.version := OLD.version + 1;
  -- now() would go backwards for a transaction that had waited for the row.
  NEW.updated_at := clock_timestamp();
  RETURN NEW;
END $$;
--> statement-breakpoint
CREATE TRIGGER raise_version BEFORE UPDATE ON orders FOR EACH ROW
WHEN ((OLD.version, OLD.updated_at, OLD.number, OLD.status, OLD.placed_at, OLD.currency, OLD.customer_id,
       OLD.total, OLD.discount, OLD.shipping, OLD.tax, OLD.tax_included) IS DISTINCT FROM
      (NEW.version, NEW.updated_at, NEW.number, NEW.status, NEW.placed_at, NEW.currency, NEW.customer_id,
       NEW.total, NEW.discount, NEW.shipping, NEW.tax, NEW.tax_included))
EXECUTE FUNCTION raise_version();
--> statement-breakpoint
CREATE OR REPLACE FUNCTION tally_order_lines() RETURNS trigger LANGUAGE plpgsql
-- A plan cached while the tables were tiny would go on scanning them whole.
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  changes order_line_change[] := '{}';
BEGIN
  IF TG_OP = 'TRUNCATE' THEN
    DELETE FROM order_line_buckets;
    UPDATE orders SET total = 0, version = version + 1 WHERE last_line_number > 0;
    RETURN NULL;
  END IF;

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

  -- The order's row is the lock for its buckets too. Taking the locks in key order keeps two
  -- statements that touch the same orders from deadlocking here.
  IF cardinality(changes) > 1 THEN
    PERFORM FROM orders WHERE order_id = ANY (ARRAY(SELECT order_id FROM unnest(changes)))
    ORDER BY order_id FOR NO KEY UPDATE;
  END IF;

  UPDATE orders
  SET total = total + change.amount, version = version + 1,
      last_line_number = greatest(orders.last_line_number, change.last_line_number)
  FROM (SELECT order_id, sum(amount) AS amount, max(last_line_number) AS last_line_number
        FROM unnest(changes) GROUP BY order_id) change
  WHERE orders.order_id = change.order_id;

  -- The join leaves out orders whose deletion is what removed the lines.
  INSERT INTO order_line_buckets (order_id, bucket, count)
  SELECT order_id, bucket, sum(count) FROM unnest(changes) JOIN orders USING (order_id)
  GROUP BY order_id, bucket HAVING sum(count) <> 0 ORDER BY order_id, bucket
  ON CONFLICT (order_id, bucket) DO UPDATE SET count = order_line_buckets.count + excluded.count;

  IF TG_OP <> 'INSERT' THEN
    DELETE FROM order_line_buckets stored USING unnest(changes) change
    WHERE (stored.order_id, stored.bucket) = (change.order_id, change.bucket) AND stored.count = 0;
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE FUNCTION touch_orders_of_details() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  touched bigint[];
BEGIN
  CASE TG_OP
    WHEN 'INSERT' THEN touched := ARRAY(SELECT DISTINCT order_id FROM new_details);
    WHEN 'UPDATE' THEN touched := ARRAY(SELECT order_id FROM old_details UNION SELECT order_id FROM new_details);
    WHEN 'DELETE' THEN touched := ARRAY(SELECT DISTINCT order_id FROM old_details);
    ELSE touched := ARRAY(SELECT DISTINCT order_id FROM order_line_details);
  END CASE;
  IF cardinality(touched) > 0 THEN
    PERFORM FROM orders WHERE order_id = ANY (touched) ORDER BY order_id FOR NO KEY UPDATE;
    UPDATE orders SET version = version + 1 WHERE order_id = ANY (touched);
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER touch_inserts AFTER INSERT ON order_line_details
REFERENCING NEW TABLE AS new_details FOR EACH STATEMENT EXECUTE FUNCTION touch_orders_of_details();
--> statement-breakpoint
CREATE TRIGGER touch_updates AFTER UPDATE ON order_line_details
REFERENCING OLD TABLE AS old_details NEW TABLE AS new_details FOR EACH STATEMENT EXECUTE FUNCTION touch_orders_of_details();
--> statement-breakpoint
CREATE TRIGGER touch_deletes AFTER DELETE ON order_line_details
REFERENCING OLD TABLE AS old_details FOR EACH STATEMENT EXECUTE FUNCTION touch_orders_of_details();
--> statement-breakpoint
CREATE TRIGGER touch_truncates BEFORE TRUNCATE ON order_line_details
FOR EACH STATEMENT EXECUTE FUNCTION touch_orders_of_details();
--> statement-breakpoint
CREATE TABLE idempotency_keys (
  key text COLLATE "C" PRIMARY KEY,
  request text NOT NULL,
  reply text,
  used_at timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE INDEX idempotency_keys_by_used_at ON idempotency_keys (used_at);
--> statement-breakpoint
CREATE TABLE order_change_notes (
  written_in xid8 DEFAULT pg_current_xact_id() NOT NULL,
  order_id bigint NOT NULL,
  CONSTRAINT order_change_notes_pkey PRIMARY KEY (written_in, order_id)
);
--> statement-breakpoint
CREATE TABLE order_changes (
  order_id bigint PRIMARY KEY,
  position bigint NOT NULL CONSTRAINT order_changes_position_unique UNIQUE
);
--> statement-breakpoint
CREATE TABLE order_change_eras (
  era uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  origin text NOT NULL CONSTRAINT order_change_eras_origin_unique UNIQUE,
  last_position bigint NOT NULL,
  horizon xid8 DEFAULT '0' NOT NULL,
  awaited xid8[] DEFAULT '{}' NOT NULL
);
--> statement-breakpoint
-- Entering the stored orders in the change feed
INSERT INTO order_change_notes (order_id) SELECT order_id FROM orders ORDER BY order_id;
--> statement-breakpoint
CREATE FUNCTION note_order_changes() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  -- Run as the owner, so that a writer of orders needs no grant on the notes.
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
CREATE TRIGGER note_inserts AFTER INSERT ON orders
REFERENCING NEW TABLE AS new_orders FOR EACH STATEMENT EXECUTE FUNCTION note_order_changes();
--> statement-breakpoint
CREATE TRIGGER note_updates AFTER UPDATE ON orders
REFERENCING OLD TABLE AS old_orders NEW TABLE AS new_orders FOR EACH STATEMENT EXECUTE FUNCTION note_order_changes();
--> statement-breakpoint
CREATE TRIGGER note_deletes AFTER DELETE ON orders
REFERENCING OLD TABLE AS old_orders FOR EACH STATEMENT EXECUTE FUNCTION note_order_changes();
--> statement-breakpoint
CREATE TRIGGER note_truncates BEFORE TRUNCATE ON orders FOR EACH STATEMENT EXECUTE FUNCTION note_order_changes();
--> statement-breakpoint
CREATE FUNCTION unnumbered_notes(horizon xid8, awaited xid8[]) RETURNS SETOF order_change_notes LANGUAGE sql STABLE
BEGIN ATOMIC
  -- Two seeks, which pass none of the deleted notes that vacuum has yet to clear.
  SELECT * FROM order_change_notes WHERE written_in = ANY (awaited)
  UNION ALL
  SELECT * FROM order_change_notes WHERE written_in >= horizon;
END;
--> statement-breakpoint
CREATE FUNCTION number_order_changes(OUT current_era uuid, OUT more boolean) LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan = off SET enable_bitmapscan = off SET enable_hashjoin = off SET enable_mergejoin = off SET jit = off
SET plan_cache_mode = force_generic_plan SET search_path FROM CURRENT AS $$
DECLARE
  -- Any restore or failover changes one of these. So does a restart, which costs one row.
  here text := concat_ws(' ', extract(epoch FROM pg_postmaster_start_time()), pg_relation_filepath('order_change_eras'));
  state order_change_eras;
  seen pg_snapshot;
  start bigint;
  numbered bigint;
BEGIN
  SELECT * INTO state FROM order_change_eras WHERE origin = here;
  more := NOT FOUND OR EXISTS (SELECT FROM unnumbered_notes(state.horizon, state.awaited));

  IF more THEN
    -- One numberer at a time, so that positions become visible in their own order.
    PERFORM pg_advisory_xact_lock(hashtext('pagebound changes'), hashtext(current_schema()));
    SELECT * INTO state FROM order_change_eras WHERE origin = here;
    IF NOT FOUND THEN
      INSERT INTO order_change_eras (origin, last_position)
      SELECT here, coalesce(max(last_position), 0) FROM order_change_eras RETURNING * INTO state;
    END IF;

    seen := pg_current_snapshot();
    -- The clock keeps a position from being given twice, even if the tables are put back in place.
    start := greatest(state.last_position, extract(epoch FROM clock_timestamp()) * 1e6);
    WITH taken AS (
      DELETE FROM order_change_notes
      WHERE (written_in, order_id) IN (SELECT * FROM unnumbered_notes(state.horizon, state.awaited) LIMIT 5000)
      RETURNING *)
    INSERT INTO order_changes (order_id, position)
    SELECT order_id, start + row_number() OVER (ORDER BY max(written_in), order_id) FROM taken GROUP BY order_id
    ON CONFLICT (order_id) DO UPDATE SET position = excluded.position;
    GET DIAGNOSTICS numbered = ROW_COUNT;

    more := EXISTS (SELECT FROM unnumbered_notes(state.horizon, state.awaited));
    IF NOT more THEN
      state.horizon := pg_snapshot_xmax(seen);
      state.awaited := ARRAY(SELECT pg_snapshot_xip(seen)) || pg_current_xact_id();
    END IF;
    UPDATE order_change_eras
    SET last_position = CASE WHEN numbered > 0 THEN start + numbered ELSE last_position END,
        horizon = state.horizon, awaited = state.awaited
    WHERE era = state.era;
  END IF;
  current_era := state.era;
END $$;
--> statement-breakpoint
CREATE FUNCTION read_order_changes(reader_era uuid, reader_head bigint, reader_position bigint, size integer)
RETURNS TABLE (era uuid, head bigint, restarted boolean, more boolean, order_id bigint, "position" bigint) LANGUAGE plpgsql
SET enable_seqscan = off SET jit = off SET plan_cache_mode = force_generic_plan SET search_path FROM CURRENT AS $$
#variable_conflict use_column
DECLARE
  numbering record := number_order_changes();
BEGIN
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
