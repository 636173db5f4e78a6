// The entry pagebound-engine/pothos. Each name here is a promise.
export { connectionField } from "./connection-field.js";
