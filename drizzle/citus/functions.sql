-- The migrations' functions as a distributed database needs them. This runs again after every later migration.
-- A trigger runs on its shard, and may reach other tables only by statements that name one order_id.
CREATE OR REPLACE FUNCTION tally_order_lines() RETURNS trigger LANGUAGE plpgsql
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  changes order_line_change[] := '{}';
  change record;
  is_stored boolean;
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

  FOR change IN
    SELECT order_id, bucket, sum(count)::integer AS count, row_number() OVER (its ORDER BY bucket) = 1 AS is_first,
           sum(sum(amount)) OVER its AS amount, max(max(last_line_number)) OVER its AS last_line_number
    FROM unnest(changes) GROUP BY order_id, bucket WINDOW its AS (PARTITION BY order_id) ORDER BY order_id, bucket
  LOOP
    IF change.is_first THEN
      UPDATE orders
      SET total = total + change.amount, version = version + 1, last_line_number = greatest(last_line_number, change.last_line_number)
      WHERE order_id = change.order_id;
      -- Not if its deletion is what removed the lines.
      is_stored := FOUND;
    END IF;
    CONTINUE WHEN NOT is_stored OR change.count = 0;
    INSERT INTO order_line_buckets AS kept (order_id, bucket, count) VALUES (change.order_id, change.bucket, change.count)
    ON CONFLICT (order_id, bucket) DO UPDATE SET count = kept.count + excluded.count;
    IF change.count < 0 THEN
      DELETE FROM order_line_buckets WHERE order_id = change.order_id AND bucket = change.bucket AND count = 0;
    END IF;
  END LOOP;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION tally_by_product() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  changes order_line_sums[] := '{}';
  change order_line_sums;
BEGIN
  IF TG_OP <> 'DELETE' THEN
    changes := ARRAY(
      SELECT (order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
              count(*), sum(coalesce(fractional_quantity, quantity)), sum(amount))::order_line_sums
      FROM new_lines WHERE line_number > 1024 GROUP BY order_id, product_id, description COLLATE "C");
  END IF;
  IF TG_OP <> 'INSERT' THEN
    changes := changes || ARRAY(
      SELECT (order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
              -count(*), -sum(coalesce(fractional_quantity, quantity)), -sum(amount))::order_line_sums
      FROM old_lines WHERE line_number > 1024 GROUP BY order_id, product_id, description COLLATE "C");
  END IF;

  FOR change IN
    SELECT order_id, product_id, digest, min(description), sum(lines), sum(units), sum(worth) FROM unnest(changes)
    GROUP BY 1, 2, 3 HAVING (sum(lines), sum(units), sum(worth)) <> (0, 0, 0)
  LOOP
    INSERT INTO order_line_sums AS kept VALUES (change.*) ON CONFLICT (order_id, product_id, digest) DO UPDATE
    SET lines = kept.lines + excluded.lines, units = kept.units + excluded.units, worth = kept.worth + excluded.worth;
    IF change.lines < 0 THEN
      DELETE FROM order_line_sums
      WHERE order_id = change.order_id AND product_id = change.product_id AND (lines, units, worth) = (0, 0, 0);
    END IF;
  END LOOP;
  RETURN NULL;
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
  FOR id IN SELECT DISTINCT unnest(touched) ORDER BY 1 LOOP
    UPDATE orders SET version = version + 1 WHERE order_id = id;
  END LOOP;
  RETURN NULL;
END $$;
--> statement-breakpoint
CREATE OR REPLACE FUNCTION note_order_changes() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
DECLARE
  -- Each worker has transaction ids of its own, so the time takes their place.
  moment xid8 := (extract(epoch FROM clock_timestamp()) * 1e6)::bigint::text;
  changed bigint[];
  id bigint;
BEGIN
  -- Citus lets no update change an order_id.
  IF TG_OP = 'INSERT' THEN
    changed := ARRAY(SELECT order_id FROM new_orders);
  ELSE
    changed := ARRAY(SELECT order_id FROM old_orders);
  END IF;
  FOREACH id IN ARRAY changed LOOP
    INSERT INTO order_change_notes (written_in, order_id) VALUES (moment, id) ON CONFLICT DO NOTHING;
  END LOOP;
  RETURN NULL;
END $$;
--> statement-breakpoint
-- A shard's trigger could not empty what is kept on the others.
CREATE OR REPLACE FUNCTION refuse_truncate_of_shards() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE feature_not_supported USING MESSAGE = 'A distributed store cannot be truncated. Use DELETE.';
END $$;
--> statement-breakpoint
-- The notes are on the shards, and the positions on the coordinator.
CREATE OR REPLACE FUNCTION number_order_changes(OUT current_era uuid, OUT more boolean) LANGUAGE plpgsql SECURITY DEFINER
SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  here text := concat_ws(' ', extract(epoch FROM pg_postmaster_start_time()), pg_relation_filepath('order_change_eras'));
  state order_change_eras;
  moments xid8[];
  ids bigint[];
  start bigint;
  numbered bigint;
BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('pagebound changes'), hashtext(current_schema()));
  SELECT * INTO state FROM order_change_eras WHERE origin = here;
  IF NOT FOUND THEN
    INSERT INTO order_change_eras (origin, last_position)
    SELECT here, coalesce(max(last_position), 0) FROM order_change_eras RETURNING * INTO state;
  END IF;
  current_era := state.era;

  SELECT array_agg(written_in), array_agg(order_id), count(*) > 5000 INTO moments, ids, more
  FROM (SELECT * FROM order_change_notes ORDER BY written_in, order_id LIMIT 5001) oldest;
  IF ids IS NULL THEN
    RETURN;
  END IF;
  DELETE FROM order_change_notes
  WHERE order_id = ANY (ids[:5000]) AND (written_in, order_id) IN (SELECT * FROM unnest(moments[:5000], ids[:5000]));

  start := greatest(state.last_position, extract(epoch FROM clock_timestamp()) * 1e6);
  INSERT INTO order_changes (order_id, position)
  SELECT id, start + row_number() OVER (ORDER BY max(moment), id)
  FROM unnest(moments[:5000], ids[:5000]) taken (moment, id) GROUP BY id
  ON CONFLICT (order_id) DO UPDATE SET position = excluded.position;
  GET DIAGNOSTICS numbered = ROW_COUNT;
  UPDATE order_change_eras SET last_position = start + numbered WHERE era = state.era;
END $$;
--> statement-breakpoint
-- Wordings belong to no order, so no shard can keep them. Any product's lines may then hold a text.
CREATE OR REPLACE FUNCTION products_worded_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9
SET search_path FROM CURRENT AS $$
  SELECT ARRAY(SELECT product_id FROM products)
$$;
--> statement-breakpoint
-- A shard's query calls these, and they read only the worker's own copy of a reference table.
ALTER FUNCTION products_worded_like SET citus.allow_nested_distributed_execution = on;
--> statement-breakpoint
ALTER FUNCTION products_like SET citus.allow_nested_distributed_execution = on;
--> statement-breakpoint
ALTER FUNCTION customers_like SET citus.allow_nested_distributed_execution = on;
--> statement-breakpoint
-- Each shard compares its own rows, and so at one snapshot.
CREATE OR REPLACE FUNCTION order_line_sums_faults() RETURNS bigint LANGUAGE sql STABLE SET search_path FROM CURRENT AS $$
  SELECT count(*) FROM (
    SELECT order_id FROM (
      SELECT order_id, product_id, description, lines, units, worth FROM order_line_sums UNION ALL
      SELECT order_id, product_id, description, -1, -coalesce(fractional_quantity, quantity), -amount
      FROM order_lines WHERE line_number > 1024) kept_and_due
    GROUP BY order_id, product_id, description HAVING sum(lines) <> 0 OR sum(units) <> 0 OR sum(worth) <> 0) wrong
$$;
