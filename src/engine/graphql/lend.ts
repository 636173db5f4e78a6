// The main entry runs without graphql-js. Each GraphQL entry imports this file, which lends it what it can use.
import { getArgumentValues, getNamedType, GraphQLError, isObjectType } from "graphql";
import { throwRequestErrorsAs } from "../request/errors.js";
import { readSchemasWith } from "../request/selection.js";

throwRequestErrorsAs(GraphQLError);
readSchemasWith({ getArgumentValues, getNamedType, isObjectType });
