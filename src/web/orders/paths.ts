export function orderPath(number: string): string {
  return `/orders/${encodeURIComponent(number)}`;
}

/** React Router's own parameter reads a number that holds "%2F" as one with a slash. */
export function orderNumberIn(pathname: string): string {
  return decodeURIComponent(pathname.split("/")[2] ?? "");
}

export function ordersOfPath(handle: string): string {
  return `/orders?${new URLSearchParams({ handle })}`;
}
