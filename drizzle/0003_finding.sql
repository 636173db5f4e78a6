-- Text as `search` compares it: with no case, accents or compatibility forms. ASCII skips ICU, which is slow.
CREATE FUNCTION search_fold(value text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN octet_length(value) = length(value) THEN lower(value COLLATE "C") ELSE normalize(
  replace(replace(replace(replace(translate(
    regexp_replace(
      lower(upper(normalize(value, NFKD) COLLATE "und-x-icu")) COLLATE "C",
      -- The soft hyphen, combining accents, the vowel points of Hebrew and Arabic, and variation selectors.
      '[\u00ad\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u065f\u0670\ufe00-\ufe0f]', '', 'g'),
    'ςøłđðħ‘’“”', 'σolddh''''""'), 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'þ', 'th')) END;
--> statement-breakpoint
-- The LIKE pattern for folded text that holds `part`. It escapes last, as folding turns ％ into %.
CREATE FUNCTION search_pattern(part text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN '%' || regexp_replace(search_fold(part), '[\\%_]', '\\\&', 'g') || '%';
--> statement-breakpoint
-- Search is right without these indexes, so a role that may not create pg_trgm goes on without them.
-- Call it again once the extension is there. src/finding/search.ts has the same expressions.
CREATE FUNCTION create_search_indexes() RETURNS boolean LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
  CREATE EXTENSION IF NOT EXISTS pg_trgm;
  -- Every search reads the whole list of pending entries, so it is kept short.
  EXECUTE format($indexes$
    CREATE INDEX IF NOT EXISTS orders_search ON orders
    USING gin (search_fold(number) %1$s.gin_trgm_ops) WITH (gin_pending_list_limit = 256);
    CREATE INDEX IF NOT EXISTS customers_search ON customers
    USING gin (search_fold(name || ' ' || handle || ' ' || coalesce(email, '')) %1$s.gin_trgm_ops)
    WITH (gin_pending_list_limit = 256);
    CREATE INDEX IF NOT EXISTS products_search ON products
    USING gin (search_fold(name || ' ' || sku) %1$s.gin_trgm_ops) WITH (gin_pending_list_limit = 256)
  $indexes$, (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'pg_trgm'));
  RETURN true;
EXCEPTION WHEN insufficient_privilege OR feature_not_supported OR undefined_file THEN
  RETURN false;
END $$;
--> statement-breakpoint
-- Indexing orders, customers and products for search
SELECT create_search_indexes();
--> statement-breakpoint
-- Indexing lines by product
CREATE INDEX order_lines_by_product ON order_lines (product_id, order_id, line_number);
--> statement-breakpoint
-- These have no foreign keys, which would stop a TRUNCATE that does not name them.
CREATE TABLE order_line_sums (
  order_id bigint NOT NULL,
  product_id bigint NOT NULL,
  digest bytea NOT NULL,
  description text,
  lines integer NOT NULL,
  units numeric NOT NULL,
  worth numeric NOT NULL,
  CONSTRAINT order_line_sums_pkey PRIMARY KEY (order_id, product_id, digest)
);
--> statement-breakpoint
CREATE INDEX order_line_sums_by_product ON order_line_sums (product_id);
--> statement-breakpoint
CREATE TABLE order_line_wordings (product_id bigint NOT NULL, digest bytea NOT NULL, folded text NOT NULL);
--> statement-breakpoint
-- Not unique, so that two writers of one new wording need not wait for each other.
CREATE INDEX order_line_wordings_by_digest ON order_line_wordings (product_id, digest);
--> statement-breakpoint
ALTER TABLE order_line_wordings REPLICA IDENTITY FULL;
--> statement-breakpoint
-- These three are declared immutable, though they read tables, so that the planner calls them once and sees the keys.
-- From a subquery it can only guess whether a word is rare or common, and the wrong guess reads a million rows.
-- Their cost keeps a prepared statement from settling on a generic plan, which would call them for each row.
-- Always pass the pattern as a parameter: in an index, a view or a cached plan, a literal's answer would go stale.
CREATE FUNCTION customers_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9 SET search_path FROM CURRENT AS $$
  SELECT ARRAY(
    SELECT customer_id FROM customers WHERE search_fold(name || ' ' || handle || ' ' || coalesce(email, '')) LIKE pattern)
$$;
--> statement-breakpoint
CREATE FUNCTION products_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9 SET search_path FROM CURRENT AS $$
  SELECT ARRAY(SELECT product_id FROM products WHERE search_fold(name || ' ' || sku) LIKE pattern)
$$;
--> statement-breakpoint
CREATE FUNCTION products_worded_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9
SET row_security = off SET search_path FROM CURRENT AS $$
  SELECT ARRAY(SELECT DISTINCT product_id FROM order_line_wordings WHERE folded LIKE pattern)
$$;
--> statement-breakpoint
-- A description can be longer than an index entry.
CREATE FUNCTION wording_digest(description text) RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN coalesce(sha256(convert_to(description, 'UTF8')), '');
--> statement-breakpoint
CREATE FUNCTION tally_by_product() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
BEGIN
  IF TG_OP = 'TRUNCATE' THEN
    DELETE FROM order_line_sums;
    DELETE FROM order_line_wordings;
    RETURN NULL;
  END IF;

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
      INSERT INTO order_line_sums AS kept
      SELECT order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
             -count(*), -sum(coalesce(fractional_quantity, quantity)), -sum(amount)
      FROM old_lines WHERE line_number > 1024 GROUP BY 1, 2, 4
      ON CONFLICT (order_id, product_id, digest) DO UPDATE
      SET lines = kept.lines + excluded.lines, units = kept.units + excluded.units, worth = kept.worth + excluded.worth;

      DELETE FROM order_line_sums
      WHERE (order_id, product_id) IN (SELECT order_id, product_id FROM old_lines) AND (lines, units, worth) = (0, 0, 0);
    END IF;
  END IF;
  RETURN NULL;
END $$;
--> statement-breakpoint
-- By their names these fire after tally_order_lines, whose lock on an order is the lock for its sums too.
CREATE TRIGGER tally_inserts_by_product AFTER INSERT ON order_lines
REFERENCING NEW TABLE AS new_lines FOR EACH STATEMENT EXECUTE FUNCTION tally_by_product();
--> statement-breakpoint
CREATE TRIGGER tally_updates_by_product AFTER UPDATE ON order_lines
REFERENCING OLD TABLE AS old_lines NEW TABLE AS new_lines FOR EACH STATEMENT EXECUTE FUNCTION tally_by_product();
--> statement-breakpoint
CREATE TRIGGER tally_deletes_by_product AFTER DELETE ON order_lines
REFERENCING OLD TABLE AS old_lines FOR EACH STATEMENT EXECUTE FUNCTION tally_by_product();
--> statement-breakpoint
CREATE TRIGGER tally_truncates_by_product AFTER TRUNCATE ON order_lines
FOR EACH STATEMENT EXECUTE FUNCTION tally_by_product();
--> statement-breakpoint
-- What the two tables should hold. These fail where row-level security would hide lines.
CREATE FUNCTION recount_order_line_sums() RETURNS SETOF order_line_sums LANGUAGE sql STABLE
SET row_security = off SET search_path FROM CURRENT AS $$
  SELECT order_id, product_id, wording_digest(description COLLATE "C"), description COLLATE "C",
         count(*), sum(coalesce(fractional_quantity, quantity)), sum(amount)
  FROM order_lines WHERE line_number > 1024 GROUP BY 1, 2, 4
$$;
--> statement-breakpoint
CREATE FUNCTION recount_order_line_wordings() RETURNS SETOF order_line_wordings LANGUAGE sql STABLE
SET row_security = off SET search_path FROM CURRENT AS $$
  SELECT product_id, wording_digest(description), search_fold(description)
  FROM (SELECT DISTINCT product_id, description COLLATE "C" FROM order_lines WHERE description IS NOT NULL) used
$$;
--> statement-breakpoint
CREATE FUNCTION order_line_sums_faults() RETURNS bigint LANGUAGE sql STABLE SET search_path FROM CURRENT AS $$
  SELECT count(*) FROM order_line_sums kept FULL JOIN recount_order_line_sums() due USING (order_id, product_id, digest)
  WHERE kept IS DISTINCT FROM due
$$;
--> statement-breakpoint
-- A wording that no line has any more is no fault.
CREATE FUNCTION order_line_wordings_faults() RETURNS bigint LANGUAGE sql STABLE SET search_path FROM CURRENT AS $$
  SELECT count(*) FROM (SELECT * FROM recount_order_line_wordings() EXCEPT SELECT * FROM order_line_wordings) missing
$$;
--> statement-breakpoint
CREATE FUNCTION rebuild_order_line_sums() RETURNS void LANGUAGE sql SET search_path FROM CURRENT AS $$
  LOCK order_lines IN SHARE ROW EXCLUSIVE MODE;
  DELETE FROM order_line_sums;
  INSERT INTO order_line_sums SELECT * FROM recount_order_line_sums();
  ANALYZE order_line_sums;
$$;
--> statement-breakpoint
CREATE FUNCTION rebuild_order_line_wordings() RETURNS void LANGUAGE sql SET search_path FROM CURRENT AS $$
  LOCK order_lines IN SHARE ROW EXCLUSIVE MODE;
  DELETE FROM order_line_wordings;
  INSERT INTO order_line_wordings SELECT * FROM recount_order_line_wordings();
  ANALYZE order_line_wordings;
$$;
--> statement-breakpoint
-- Summing large orders by product
SELECT rebuild_order_line_sums();
--> statement-breakpoint
-- Listing the wordings of each product
SELECT rebuild_order_line_wordings();
