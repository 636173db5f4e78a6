import type { ApolloServerPlugin } from "@apollo/server";
import { ApolloServerPluginLandingPageLocalDefault } from "@apollo/server/plugin/landingPage/default";
import { OPENING_QUERY } from "../../explorer/examples.js";

export const GRAPHIQL_PATH = "/graphiql";

/** For a network that drops requests without a word. */
const PATIENCE_MS = 5000;

const CHARSET = '<meta charset="utf-8" />';

/** It comes before the page's policy, which would block it, and before anything that waits for the internet. */
const FALL_BACK = `<script>
  function fallBack() {
    if (window.EmbeddedSandbox) return;
    stop();
    location.replace("${GRAPHIQL_PATH}");
  }
  addEventListener("error", ({ target }) => target.tagName === "SCRIPT" && fallBack(), true);
  addEventListener("DOMContentLoaded", fallBack);
  setTimeout(fallBack, ${PATIENCE_MS});
</script>`;

/** Apollo's page for Sandbox, which gives way to GraphiQL when Sandbox cannot be fetched. */
export function sandbox(): ApolloServerPlugin {
  const apollos = ApolloServerPluginLandingPageLocalDefault({
    document: OPENING_QUERY,
    embed: { runTelemetry: false },
  });
  return {
    async serverWillStart(server) {
      const { html = "" } = (await (await apollos.serverWillStart?.(server))?.renderLandingPage?.()) ?? {};
      const page = async (): Promise<string> =>
        (typeof html === "string" ? html : await html()).replace(CHARSET, CHARSET + FALL_BACK);
      return { renderLandingPage: () => Promise.resolve({ html: page }) };
    },
  };
}
