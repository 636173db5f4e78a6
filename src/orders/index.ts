export { orderConnection as orders } from "./order-connection.js";
export { orderLineDetailConnection as orderLineDetails } from "./order-line-detail.js";
export { orderLineConnection as orderLines } from "./order-line-connection.js";
