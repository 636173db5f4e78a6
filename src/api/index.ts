// The entry `pagebound/orders`: the API's connections, for programs that read its database without a server.
export {
  customerConnection,
  orderConnection,
  orderLineConnection,
  orderLineDetailConnection,
  productConnection,
} from "./connections.js";
