-- TRUNCATE removes every row. Above read committed, that includes rows which were committed after the transaction's
-- snapshot was taken, and which these triggers therefore cannot see.

-- Runs a statement that does not depend on the snapshot, where the snapshot may be old.
CREATE OR REPLACE FUNCTION run_above_read_committed(statement text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF current_setting('transaction_isolation') IN ('repeatable read', 'serializable') THEN
    EXECUTE statement;
  END IF;
EXCEPTION WHEN object_in_use THEN
  -- The TRUNCATE that fired the trigger empties that table too, which is as good.
END $$;

-- Runs before order_line_details is truncated, as it always is with orders or order_lines.
CREATE OR REPLACE FUNCTION follow_truncate_of_details() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
  PERFORM raise_versions(ARRAY(SELECT DISTINCT order_id FROM order_line_details));
  -- We cannot note the orders that we cannot see. With its era gone, each reader of the feed starts again.
  PERFORM run_above_read_committed('TRUNCATE order_change_eras');
  RETURN NULL;
END $$;

-- Runs after order_lines is truncated.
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

-- #if sharded
-- A shard's trigger could not empty what is kept on the others.
CREATE OR REPLACE FUNCTION refuse_truncate_of_shards() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE feature_not_supported USING MESSAGE = 'A distributed store cannot be truncated. Use DELETE.';
END $$;
-- #endif
