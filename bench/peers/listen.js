export const POOL_SIZE = Number(process.env.POOL_SIZE);
/** Whether the tables have Pagebound's triggers, which keep an order's last line number. Without them a peer does. */
export const HAS_TRIGGERS = !process.env.WITHOUT_TRIGGERS;

/** Locks the order $1, and gives the number for its next line. */
export const NEXT_LINE_NUMBER = HAS_TRIGGERS
  ? "select last_line_number + 1 from orders where order_id = $1 for no key update"
  : "update orders set last_line_number = last_line_number + 1 where order_id = $1 returning last_line_number";

export function listen(server) {
  server.listen(Number(process.env.PORT), "127.0.0.1", () => {
    console.log(`http://127.0.0.1:${server.address().port}`);
  });
}
