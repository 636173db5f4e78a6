export {
  orderConnection as orders,
  orderLineConnection as orderLines,
  orderLineDetailConnection as orderLineDetails,
} from "./connections.js";
