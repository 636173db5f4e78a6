// Spreadsheets skip white space before a formula, and some take the full-width signs too.
const NEEDS_GUARD = /^(?:[=+\-@'\s＝＋－＠]|$)/;

/**
 * Puts an apostrophe before text that a spreadsheet would run. Text that starts with an apostrophe gets one
 * too, so that the step can be undone, and so does empty text, which sets it apart from null.
 */
export function guard(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") ? cell.slice(1) : cell;
}
