// Keeps a spreadsheet from running users' text as a formula, in a way that import can undo.

// Spreadsheets skip white space before a formula, and some take the full-width signs too.
const NEEDS_GUARD = /^(?:[=+\-@'\s＝＋－＠]|$)/;

// A spreadsheet that splits at semicolons or tabs heeds a quote only at the start of its own cells. So to it, a
// semicolon, tab or line break starts a cell, even within our quotes.
const FORMULA = String.raw`(?='*(?:[^\S\t\r\n]|")*[=+\-@＝＋－＠])`;
const BREAK = new RegExp(String.raw`[;\t\r\n]${FORMULA}`, "g");
const GUARDED_BREAK = new RegExp(String.raw`([;\t\r\n])'${FORMULA}`, "g");

/**
 * Puts an apostrophe wherever a formula could start. Where the text has one there already it gets another, so that the
 * step can be undone. Empty text gets one too, which sets it apart from null.
 */
export function guard(text: string): string {
  const guarded = text.replace(BREAK, "$&'");
  return NEEDS_GUARD.test(text) ? `'${guarded}` : guarded;
}

/** JSON escapes tabs and line breaks by itself. With the semicolon escaped too, any parser reads the same values. */
export function guardJson(json: string): string {
  return json.replace(BREAK, "\\u003b");
}

/** Exports before release 0.4.0 guarded only the start of a cell. */
export function unguard(cell: string, { guardsBreaks }: { readonly guardsBreaks?: boolean }): string {
  const text = cell.startsWith("'") ? cell.slice(1) : cell;
  return guardsBreaks && text.includes("'") ? text.replace(GUARDED_BREAK, "$1") : text;
}
