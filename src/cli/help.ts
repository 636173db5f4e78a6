import { fileURLToPath } from "node:url";

const SETTINGS = fileURLToPath(new URL("../../docs/deployment.md", import.meta.url));

export const HELP = `
Example:
  pagebound import orders.csv
  pagebound backup orders.dump
  pagebound serve --port 8080

Settings, as environment variables:
  DATABASE_URL            your own PostgreSQL; without it, an embedded one runs
  PAGEBOUND_DATA_DIR      the embedded store's folder (default: .pagebound)
  PAGEBOUND_POSTGRES_BIN  the folder of the PostgreSQL programs that run it
  PAGEBOUND_SCHEMA        the schema of Pagebound's tables (default: public)
  HOST                    the address to listen on (default: 127.0.0.1)
  PORT                    the port to listen on (default: 4000)
  PAGEBOUND_JWT_SECRET    the secret of callers' tokens
  PAGEBOUND_JWKS_URL      an identity provider's keys, in place of the secret
  PAGEBOUND_CORS_ORIGINS  the origins whose pages may call

All settings and limits: ${SETTINGS}`;
