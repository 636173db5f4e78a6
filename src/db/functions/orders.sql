-- The text by which order numbers sort as people expect: A-9 before A-10.
CREATE OR REPLACE FUNCTION natural_sort_key(rest text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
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

-- Gives out a key ahead of its order, whose number may be made from it.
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

-- The trigger of a table that has no `updated_at` passes 'untimed'.
CREATE OR REPLACE FUNCTION raise_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.version := OLD.version + 1;
  IF TG_ARGV[0] IS DISTINCT FROM 'untimed' THEN
    -- now() would go backwards for a transaction that had waited for the row.
    NEW.updated_at := clock_timestamp();
  END IF;
  RETURN NEW;
END $$;

-- Locks orders in key order, so that two statements on the same orders do not deadlock. Gives an object that maps
-- each key to its row's address (ctid), which holds until the row is updated.
--
-- Triggers keep their plans, and may make them while the statistics call a table tiny or empty. A join on the key
-- might then read the whole table, or some other index, for each change. So they write by address, and the settings
-- here leave the primary key as the only way to find one.
CREATE OR REPLACE FUNCTION lock_orders(ids bigint[]) RETURNS jsonb LANGUAGE plpgsql
SET enable_seqscan = off SET enable_sort = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
  RETURN (SELECT jsonb_object_agg(order_id, ctid)
          FROM (SELECT order_id, ctid FROM orders WHERE order_id = ANY (ids) ORDER BY order_id FOR NO KEY UPDATE) locked);
END $$;

CREATE OR REPLACE FUNCTION raise_versions(ids bigint[]) RETURNS void LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  addresses tid[] := ARRAY(SELECT value::tid FROM jsonb_each_text(lock_orders(ids)));
BEGIN
  IF cardinality(addresses) > 0 THEN
    UPDATE orders SET version = version + 1 WHERE ctid = ANY (addresses);
  END IF;
END $$;

-- A change to a line's details is a change to its order.
CREATE OR REPLACE FUNCTION touch_orders_of_details() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  touched bigint[] := '{}';
  id bigint;
BEGIN
  IF TG_OP <> 'DELETE' THEN touched := ARRAY(SELECT DISTINCT order_id FROM new_details); END IF;
  IF TG_OP <> 'INSERT' THEN touched := touched || ARRAY(SELECT DISTINCT order_id FROM old_details); END IF;
  -- #if plain
  PERFORM raise_versions(touched);
  -- #else
  FOR id IN SELECT DISTINCT unnest(touched) ORDER BY 1 LOOP
    UPDATE orders SET version = version + 1 WHERE order_id = id;
  END LOOP;
  -- #endif
  RETURN NULL;
END $$;

-- Keeps orders.total, orders.last_line_number and order_line_buckets exact, whoever writes the lines.
CREATE OR REPLACE FUNCTION tally_order_lines() RETURNS trigger LANGUAGE plpgsql
SET enable_seqscan = off SET jit = off
-- #if plain
SET plan_cache_mode = force_generic_plan
-- #endif
SET search_path FROM CURRENT AS $$
DECLARE
  changes order_line_change[] := '{}';
  -- #if plain
  addresses jsonb;
  emptied tid[];
  -- #else
  change record;
  is_stored boolean;
  -- #endif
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
  -- #if plain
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
  -- #else
  FOR change IN
    SELECT order_id, bucket, sum(count)::integer AS count, row_number() OVER (its ORDER BY bucket) = 1 AS is_first,
           sum(sum(amount)) OVER its AS amount, max(max(last_line_number)) OVER its AS last_line_number
    FROM unnest(changes) GROUP BY order_id, bucket WINDOW its AS (PARTITION BY order_id) ORDER BY order_id, bucket
  LOOP
    IF change.is_first THEN
      UPDATE orders
      SET total = total + change.amount, version = version + 1,
          last_line_number = greatest(last_line_number, change.last_line_number)
      WHERE order_id = change.order_id;
      -- The order is gone if its deletion is what removed the lines.
      is_stored := FOUND;
    END IF;
    CONTINUE WHEN NOT is_stored OR change.count = 0;
    INSERT INTO order_line_buckets AS kept (order_id, bucket, count) VALUES (change.order_id, change.bucket, change.count)
    ON CONFLICT (order_id, bucket) DO UPDATE SET count = kept.count + excluded.count;
    IF change.count < 0 THEN
      DELETE FROM order_line_buckets WHERE order_id = change.order_id AND bucket = change.bucket AND count = 0;
    END IF;
  END LOOP;
  -- #endif
  RETURN NULL;
END $$;

-- The triggers that keep totals, buckets, sums and wordings do not run in a replica's session, where a dump or a
-- subscription may bring those too. So such a write is only noted, and readers scan until `pagebound check --repair`.

-- #if plain
CREATE OR REPLACE FUNCTION note_untallied_write() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
  -- The lock makes a writer fail whose old snapshot shows a note that a repair has since cleared.
  INSERT INTO untallied_writes SELECT WHERE NOT EXISTS (SELECT FROM untallied_writes FOR KEY SHARE);
  RETURN NULL;
END $$;

-- #endif
CREATE OR REPLACE FUNCTION tallies_are_exact() RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL SAFE SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
  -- #if plain
  -- DISABLE TRIGGER ALL leaves a trace: ENABLE TRIGGER does not give a trigger back to replicas.
  RETURN NOT EXISTS (SELECT FROM untallied_writes) AND (
    SELECT bool_and(tgenabled = CASE WHEN tgname ~ '^note' THEN 'R' ELSE 'O' END::"char") FROM pg_trigger
    WHERE tgrelid = 'order_lines'::regclass AND (starts_with(tgname, 'tally_') OR starts_with(tgname, 'note_untallied_')));
  -- #else
  -- A session's role as a replica does not reach the shards.
  RETURN true;
  -- #endif
END $$;
