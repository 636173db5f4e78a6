import { GraphQLError } from "graphql";
import { throwRefusalsAs } from "../request/errors.js";

throwRefusalsAs(GraphQLError);

export { badInput } from "../request/errors.js";
