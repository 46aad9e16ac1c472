// A program that knows the API only from its OpenAPI document.
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

declare const process: { argv: string[] };

const baseUrl = process.argv[2];
const api = createClient<paths>({ baseUrl });
const section = "recipes";

const stored = await api.PUT("/v2/sections/{section}/items/{key}", {
  params: { path: { section, key: "lentil" } },
  body: { tags: ["soup", "lentil"], value: "Simmer." },
});
if (stored.data && "key" in stored.data) {
  console.log(`stored ${stored.data.key} at revision ${stored.data.revision}`);
}

const leek = { key: "leek", tags: "soup leek", value: { minutes: 20 } };
const rehearsed = await api.POST("/v2/sections/{section}/items", {
  params: { path: { section }, query: { dryRun: true } },
  body: leek,
});
if (rehearsed.data && "dryRun" in rehearsed.data) {
  console.log(`a dry run would give ${rehearsed.data.status}`);
}
await api.POST("/v2/sections/{section}/items", { params: { path: { section } }, body: leek });

const find = (address: string) =>
  api.GET("/v2/sections/{section}/values/{address}", {
    params: { path: { section, address }, query: { match: "unique" } },
    parseAs: "text",
  });
console.log(`found ${(await find("lentil,soup")).data}`);

const page = await api.GET("/v2/sections/{section}/items", {
  params: { path: { section }, query: { q: "soup -dessert", sort: "oldest", limit: 10 } },
});
console.log(`${page.data?.total} soups: ${page.data?.items.map((item) => item.key).join(" ")}`);

const { error } = await find("soup");
if (error?.code === "ambiguous") {
  console.log(`ambiguous; split by ${error.splitBy?.join(" ")}`);
  const first = await fetch(baseUrl + error.candidates?.[0].url);
  console.log(`first candidate: ${await first.text()}`);
}

const batch = await api.POST("/v2/sections/{section}/batch", {
  params: { path: { section } },
  body: {
    operations: [
      { op: "patch", address: ["soup", "leek"], addTags: ["quick"], name: null },
      { op: "pin", address: "quick" },
    ],
  },
});
if (batch.data && "results" in batch.data) {
  console.log(`batch: ${batch.data.results.map((result) => result.status).join(" ")}`);
}
