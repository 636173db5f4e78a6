-- Keeps orders.total, orders.last_line_number and order_line_buckets exact, whoever writes the lines.
CREATE TYPE order_line_change AS (order_id bigint, bucket integer, count integer, amount numeric, last_line_number integer);
--> statement-breakpoint
CREATE FUNCTION tally_order_lines() RETURNS trigger LANGUAGE plpgsql
-- A plan cached while the tables were tiny would go on scanning them whole.
SET enable_seqscan = off SET jit = off SET search_path FROM CURRENT AS $$
DECLARE
  changes order_line_change[] := '{}';
BEGIN
  IF TG_OP = 'TRUNCATE' THEN
    DELETE FROM order_line_buckets;
    UPDATE orders SET total = 0 WHERE total <> 0;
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

  -- The order's row is the lock for its buckets too. Taking the locks in key order keeps two
  -- statements that touch the same orders from deadlocking here.
  PERFORM FROM orders WHERE order_id = ANY (ARRAY(SELECT order_id FROM unnest(changes)))
  ORDER BY order_id FOR NO KEY UPDATE;

  UPDATE orders
  SET total = total + change.amount, last_line_number = greatest(orders.last_line_number, change.last_line_number)
  FROM (SELECT order_id, sum(amount) AS amount, max(last_line_number) AS last_line_number
        FROM unnest(changes) GROUP BY order_id) change
  WHERE orders.order_id = change.order_id
    AND (change.amount <> 0 OR change.last_line_number > orders.last_line_number);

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
CREATE TRIGGER tally_inserts AFTER INSERT ON order_lines
REFERENCING NEW TABLE AS new_lines FOR EACH STATEMENT EXECUTE FUNCTION tally_order_lines();
--> statement-breakpoint
CREATE TRIGGER tally_updates AFTER UPDATE ON order_lines
REFERENCING OLD TABLE AS old_lines NEW TABLE AS new_lines FOR EACH STATEMENT EXECUTE FUNCTION tally_order_lines();
--> statement-breakpoint
CREATE TRIGGER tally_deletes AFTER DELETE ON order_lines
REFERENCING OLD TABLE AS old_lines FOR EACH STATEMENT EXECUTE FUNCTION tally_order_lines();
--> statement-breakpoint
CREATE TRIGGER tally_truncates AFTER TRUNCATE ON order_lines
FOR EACH STATEMENT EXECUTE FUNCTION tally_order_lines();
