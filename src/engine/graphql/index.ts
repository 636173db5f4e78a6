// The entry pagebound-engine/graphql. Each name here is a promise.
export { connectionFields } from "./connection-fields.js";
export { connectionSdl } from "./connection-sdl.js";
export { DateTime, Decimal } from "./scalars.js";
