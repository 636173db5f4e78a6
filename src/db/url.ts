import { z } from "zod";

const HOST = String.raw`(\[[^\]]+\]|[^:,/?@[]*)(:\d{1,5})?`;
// The driver is more lenient: it would take a part of such a password for the host, which messages show.
const WELL_FORMED = new RegExp(String.raw`^\w+://([^/?]*@)?${HOST}(,${HOST})*(/[^@?]*)?(\?.*)?$`);

export const postgresUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\/\S*$/, { error: "must be a postgres:// URL", abort: true })
  .regex(
    WELL_FORMED,
    "must be like postgres://user:password@host:5432/name, with any / or ? in the password percent-encoded",
  );
