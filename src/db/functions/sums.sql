-- A description can be longer than an index entry.
CREATE OR REPLACE FUNCTION wording_digest(description text) RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN coalesce(sha256(convert_to(description, 'UTF8')), '');

-- Keeps order_line_sums and order_line_wordings. src/db/search-tables.ts says what they hold.
CREATE OR REPLACE FUNCTION tally_by_product() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
-- #if plain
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
-- #else
DECLARE
  changes order_line_sums[] := '{}';
  change order_line_sums;
BEGIN
  IF TG_OP <> 'DELETE' THEN
    changes := ARRAY(
      SELECT (order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
              count(*), sum(quantity), sum(amount))::order_line_sums
      FROM new_lines WHERE line_number > 1024 GROUP BY order_id, product_id, description COLLATE "C");
  END IF;
  IF TG_OP <> 'INSERT' THEN
    changes := changes || ARRAY(
      SELECT (order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
              -count(*), -sum(quantity), -sum(amount))::order_line_sums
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
-- #endif
  RETURN NULL;
END $$;

-- What the two tables should hold. These fail where row-level security would hide lines.
CREATE OR REPLACE FUNCTION recount_order_line_sums() RETURNS SETOF order_line_sums LANGUAGE sql STABLE
SET row_security = off SET search_path FROM CURRENT AS $$
  SELECT order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
         count(*), sum(quantity), sum(amount)
  FROM order_lines WHERE line_number > 1024 GROUP BY 1, 2, 4
$$;

CREATE OR REPLACE FUNCTION recount_order_line_wordings() RETURNS SETOF order_line_wordings LANGUAGE sql STABLE
SET row_security = off SET search_path FROM CURRENT AS $$
  SELECT product_id, wording_digest(description), search_fold(description)
  FROM (SELECT DISTINCT product_id, description COLLATE "C" FROM order_lines WHERE description IS NOT NULL) used
$$;

CREATE OR REPLACE FUNCTION order_line_sums_faults() RETURNS bigint LANGUAGE sql STABLE SET search_path FROM CURRENT AS $$
  -- #if plain
  SELECT count(*) FROM order_line_sums kept FULL JOIN recount_order_line_sums() due USING (order_id, product_id, digest)
  WHERE kept IS DISTINCT FROM due
  -- #else
  -- Each shard compares its own rows, and so at one snapshot.
  SELECT count(*) FROM (
    SELECT order_id FROM (
      SELECT order_id, product_id, description, lines, units, worth FROM order_line_sums UNION ALL
      SELECT order_id, product_id, description, -1, -quantity, -amount
      FROM order_lines WHERE line_number > 1024) kept_and_due
    GROUP BY order_id, product_id, description HAVING sum(lines) <> 0 OR sum(units) <> 0 OR sum(worth) <> 0) wrong
  -- #endif
$$;

-- A wording that no line has any more is no fault.
CREATE OR REPLACE FUNCTION order_line_wordings_faults() RETURNS bigint LANGUAGE sql STABLE SET search_path FROM CURRENT AS $$
  SELECT count(*) FROM (SELECT * FROM recount_order_line_wordings() EXCEPT SELECT * FROM order_line_wordings) missing
$$;

CREATE OR REPLACE FUNCTION rebuild_order_line_sums() RETURNS void LANGUAGE sql SET search_path FROM CURRENT AS $$
  LOCK order_lines IN SHARE ROW EXCLUSIVE MODE;
  DELETE FROM order_line_sums;
  INSERT INTO order_line_sums SELECT * FROM recount_order_line_sums();
  ANALYZE order_line_sums;
$$;

CREATE OR REPLACE FUNCTION rebuild_order_line_wordings() RETURNS void LANGUAGE sql SET search_path FROM CURRENT AS $$
  LOCK order_lines IN SHARE ROW EXCLUSIVE MODE;
  DELETE FROM order_line_wordings;
  INSERT INTO order_line_wordings SELECT * FROM recount_order_line_wordings();
  ANALYZE order_line_wordings;
$$;
