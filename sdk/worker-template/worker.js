import { env } from "cloudflare:workers";
import { createHandler } from "gridbalance/cloudflare";

export default {
  fetch: createHandler({
    // Until you run `npx wrangler secret put TOKEN`, anyone may call.
    token: env.TOKEN,
    cors: env.CORS_ORIGINS,
  }),
};
