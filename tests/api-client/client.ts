// Uses the API through nothing but the types that are generated from its description.
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

declare const process: { argv: string[]; env: Record<string, string> };

function must<T>(answer: { data?: T; error?: { detail: string } }): T {
  if (answer.data === undefined) throw new Error(answer.error?.detail);
  return answer.data;
}

function check(holds: boolean, what: string) {
  if (!holds) throw new Error(`It is not so that ${what}.`);
}

const api = createClient<paths>({
  baseUrl: process.argv[2],
  headers: { Authorization: `Bearer ${process.env.EVT_ADMIN_KEY}` },
});
const params = { path: { name: "book" } };

must(await api.PUT("/api/v1/portfolios/{name}", { params, body: { dataset: "prices", positions: { IBM: 2e6, GE: -1e6 } } }));

const forecast = must(await api.GET("/api/v1/portfolios/{name}/forecast", { params: { ...params, query: { levels: "0.99" } } }));
const { valueAtRisk, expectedShortfall } = forecast.rows[0];
check(0 < valueAtRisk! && valueAtRisk! < expectedShortfall!, "the ES is above a positive VaR");
check(forecast.snapshot.data.number === 1, "the forecast names its data");

const grid = { levels: [0.95], deltas: [0, 1000], orders: [] };
const { id } = must(await api.POST("/api/v1/portfolios/{name}/sweeps", { params, body: grid }));
const read = async () => must(await api.GET("/api/v1/sweeps/{id}", { params: { path: { id } } }));
while (!(await read()).endedAt) await new Promise((resume) => setTimeout(resume, 200));

const free = (await read()).cells.find((cell) => "adversary" in cell && cell.adversary === "unconstrained" && cell.delta === 1000)!;
check(Math.abs(free.value! - free.nominal! - 1000 / 0.05) < 1e-6, "the unconstrained adversary gains δ/p");
console.log(`check-api-client: a generated client read a forecast ES of ${expectedShortfall!.toFixed(0)}, and a sweep's cells`);
