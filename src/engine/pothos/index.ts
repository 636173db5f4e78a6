// The entry pagebound-engine/pothos. Each name here is a promise.
export { connectionField, connectionType } from "./connection-field.js";
