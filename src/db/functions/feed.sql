-- The change feed. Triggers note each changed order with no position, so writers never wait for each other. A poll gives
-- positions to the notes whose transactions have committed, so a late commit gets a late position, and keeps only each
-- order's latest. src/db/journal-tables.ts says what the tables hold.

-- Runs as the owner, so that a writer of orders needs no grant on the notes.
CREATE OR REPLACE FUNCTION note_order_changes() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
-- #if plain
BEGIN
  -- A note can clash only with one of the same transaction, so no writer waits here.
  CASE TG_OP
    WHEN 'INSERT' THEN INSERT INTO order_change_notes (order_id) SELECT order_id FROM new_orders ON CONFLICT DO NOTHING;
    WHEN 'DELETE' THEN INSERT INTO order_change_notes (order_id) SELECT order_id FROM old_orders ON CONFLICT DO NOTHING;
    WHEN 'UPDATE' THEN INSERT INTO order_change_notes (order_id)
      SELECT order_id FROM old_orders UNION SELECT order_id FROM new_orders ON CONFLICT DO NOTHING;
    ELSE INSERT INTO order_change_notes (order_id) SELECT order_id FROM orders ON CONFLICT DO NOTHING;
  END CASE;
-- #else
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
-- #endif
  RETURN NULL;
END $$;

-- The first note that has no position yet, if there is one. It takes two seeks, which pass none of the deleted
-- notes that vacuum has yet to clear.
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

-- Turns up to 5,000 notes into positions. `more` says whether any are left. No statement here joins a table, so
-- that statistics have no say in the plans.
CREATE OR REPLACE FUNCTION number_order_changes(OUT current_era uuid, OUT more boolean) LANGUAGE plpgsql
-- #if plain
SET enable_seqscan = off SET enable_bitmapscan = off SET plan_cache_mode = force_generic_plan
-- #endif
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
  -- #if plain
  SELECT * INTO state FROM order_change_eras WHERE origin = here;
  IF FOUND AND first_unnumbered_note(state) IS NULL THEN
    current_era := state.era;
    more := false;
    RETURN;
  END IF;

  -- #endif
  -- One caller numbers at a time, so that positions become visible in their own order.
  PERFORM pg_advisory_xact_lock(hashtext('pagebound changes'), hashtext(current_schema()));
  SELECT * INTO state FROM order_change_eras WHERE origin = here;
  IF NOT FOUND THEN
    INSERT INTO order_change_eras (origin, last_position)
    SELECT here, greatest(0, max(last_position), (SELECT max(position) FROM order_changes)) FROM order_change_eras
    RETURNING * INTO state;
  END IF;
  current_era := state.era;

  -- #if plain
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
  -- #else
  -- The notes are on the shards, and the positions on the coordinator. `note` is the last of this batch.
  SELECT * INTO note FROM (SELECT * FROM order_change_notes ORDER BY 1, 2 LIMIT 5000) batch ORDER BY 1 DESC, 2 DESC LIMIT 1;
  more := FOUND;
  IF NOT more THEN
    RETURN;
  END IF;
  -- Citus takes no parameters in a statement of this form.
  EXECUTE format('
    WITH taken AS (DELETE FROM order_change_notes WHERE (written_in, order_id) <= (%L::xid8, %L::bigint) RETURNING *)
    SELECT array_agg(order_id ORDER BY written_in, order_id) FROM taken', note.written_in, note.order_id) INTO ids;
  more := coalesce(cardinality(ids), 0) >= 5000;
  -- #endif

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

-- For a reader who may not write the feed's tables, and has been granted this function.
CREATE OR REPLACE FUNCTION number_order_changes_as_owner(OUT current_era uuid, OUT more boolean) LANGUAGE sql
SECURITY DEFINER SET search_path FROM CURRENT AS $$
  SELECT * FROM number_order_changes()
$$;

-- Numbers a batch of notes, and gives the reader's next page. An empty page is one row with no order.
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
