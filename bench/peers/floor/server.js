import { Buffer } from "node:buffer";
import { createServer } from "node:http";
import { listen } from "../listen.js";
import { answers } from "./answers.js";

// No GraphQL, no token and no limits: a request names its answer and gives the variables.
listen(
  createServer((request, response) => {
    const reply = (status, body) => {
      response
        .writeHead(status, { "content-type": "application/json", "content-length": body.length })
        .end(body);
    };
    let text = "";
    request.on("data", (chunk) => (text += chunk));
    request.on("end", async () => {
      try {
        const { answer, variables } = JSON.parse(text);
        reply(200, await answers[answer](variables));
      } catch (error) {
        reply(500, Buffer.from(JSON.stringify({ errors: [{ message: error.message }] })));
      }
    });
  }),
);
