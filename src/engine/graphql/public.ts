// The entry pagebound-engine/graphql. Each name here is a promise.
export { connectionFields } from "./connection-fields.js";
export { connectionSdl } from "./connection-sdl.js";
export { DateTime } from "./date-time.js";
export { Decimal } from "./decimal.js";
