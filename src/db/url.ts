import { z } from "zod";

export const postgresUrl = z.string().regex(/^postgres(ql)?:\/\/\S*$/, "must be a postgres:// URL");
