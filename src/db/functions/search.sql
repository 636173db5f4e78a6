-- Text as `search` compares it: with no case, accents or compatibility forms. ASCII skips ICU, which is slow.
CREATE OR REPLACE FUNCTION search_fold(value text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN octet_length(value) = length(value) THEN lower(value COLLATE "C") ELSE normalize(
  replace(replace(replace(replace(translate(
    regexp_replace(
      lower(upper(normalize(value, NFKD) COLLATE "und-x-icu")) COLLATE "C",
      -- The soft hyphen, combining accents, the vowel points of Hebrew and Arabic, and variation selectors.
      '[\u00ad\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u065f\u0670\ufe00-\ufe0f]', '', 'g'),
    'ςøłđðħ‘’“”', 'σolddh''''""'), 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'þ', 'th')) END;

-- The LIKE pattern for folded text that holds `part`. It escapes last, as folding turns ％ into %.
CREATE OR REPLACE FUNCTION search_pattern(part text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN '%' || regexp_replace(search_fold(part), '[\\%_]', '\\\&', 'g') || '%';

-- Search is right without these indexes, so a role that may not create pg_trgm goes on without them.
-- Call it again once the extension is there. src/api/search.ts has the same expressions.
CREATE OR REPLACE FUNCTION create_search_indexes() RETURNS boolean LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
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

-- These three are declared immutable, though they read tables, so that the planner calls them once and sees the keys.
-- From a subquery it can only guess whether a word is rare or common, and the wrong guess reads a million rows.
-- Their cost keeps a prepared statement from settling on a generic plan, which would call them for each row.
-- Always pass the pattern as a parameter: in an index, a view or a cached plan, a literal's answer would go stale.
-- On Citus a shard's query calls them, and they read the worker's own copy of a reference table.
CREATE OR REPLACE FUNCTION customers_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9
-- #if sharded
SET citus.allow_nested_distributed_execution = on
-- #endif
SET search_path FROM CURRENT AS $$
  SELECT ARRAY(
    SELECT customer_id FROM customers WHERE search_fold(name || ' ' || handle || ' ' || coalesce(email, '')) LIKE pattern)
$$;

CREATE OR REPLACE FUNCTION products_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9
-- #if sharded
SET citus.allow_nested_distributed_execution = on
-- #endif
SET search_path FROM CURRENT AS $$
  SELECT ARRAY(SELECT product_id FROM products WHERE search_fold(name || ' ' || sku) LIKE pattern)
$$;

CREATE OR REPLACE FUNCTION products_worded_like(pattern text) RETURNS bigint[] LANGUAGE sql IMMUTABLE COST 1e9
-- #if plain
SET row_security = off SET search_path FROM CURRENT AS $$
  SELECT CASE WHEN tallies_are_exact() THEN ARRAY(SELECT DISTINCT product_id FROM order_line_wordings WHERE folded LIKE pattern)
    ELSE ARRAY(SELECT product_id FROM products) END
-- #else
SET citus.allow_nested_distributed_execution = on SET search_path FROM CURRENT AS $$
  -- Wordings belong to no order, so no shard can keep them. Any product's lines may then hold a text.
  SELECT ARRAY(SELECT product_id FROM products)
-- #endif
$$;
