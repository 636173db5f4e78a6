/** Characters in a number, handle, SKU, name and the like. Four bytes each still fit an index entry. */
export const MAX_LABEL_LENGTH = 255;

/** Characters in a description or a detail's value. */
export const MAX_TEXT_LENGTH = 10_000;

/** Digits before the decimal point. An amount has room for any price times any quantity. */
export const PRICE_DIGITS = 18;
export const AMOUNT_DIGITS = 28;

/** Digits after the decimal point, in prices and amounts alike. */
export const DECIMAL_PLACES = 6;

/** The largest quantity, and the last line number. */
export const LARGEST_INTEGER = 2 ** 31 - 1;
