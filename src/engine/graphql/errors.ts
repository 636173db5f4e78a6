import { GraphQLError } from "graphql";
import { throwRequestErrorsAs } from "../request/errors.js";

throwRequestErrorsAs(GraphQLError);

export { badInput } from "../request/errors.js";
