/* eslint-disable @typescript-eslint/ban-ts-comment -- each refused line speaks for itself */
// Only compiled. The marked lines must be refused, and no others.
import type { Configuration, Option, OptionOf } from "resolvent";
import { draw } from "resolvent/drawing";
import type { RemoteConfiguration } from "resolvent/worker";
import type { HostValue, ShopValues } from "./values.mjs";

declare const shop: Configuration<ShopValues>;
declare const remote: RemoteConfiguration<ShopValues>;
declare const host: HostValue;

export const untyped: Configuration = shop;
export const untypedRemote: RemoteConfiguration = remote;
export const widen = <Values,>(config: Configuration<Values>): Configuration => config;
export const tiers: OptionOf<ShopValues["tier"]>[] = shop.options("tier");
export const names: ("low" | "high")[] = shop.options("tier").filter((option) => typeof option === "string");
export const all: Option[] = shop.options("db");
export const port: number | null | undefined = shop.get("db.port");

for (const option of shop.options("tier")) shop.decide("tier", option);
for (const option of shop.options("workers")) shop.choose("workers", option);
for (const option of shop.options("share")) shop.whyNot("share", option);
for (const option of shop.options("name")) shop.decide("name", option);
for (const option of shop.options("db")) shop.decide("db", option);
for (const option of shop.options("tiers")) shop.apply([{ path: "tiers", value: option }]);
for (const option of shop.options("hosts")) shop.decide("hosts", option);
for (const option of shop.options("best")) shop.decide("best", option);
for (const option of untyped.options("any")) untyped.decide("any", option);
for (const option of await remote.options("tier")) await remote.decide("tier", option);
shop.decide("tiers", { $member: "low" });
shop.whyNot("tiers", { $member: "low" });
shop.whyNot("db", host);
shop.apply([
  { path: "db", value: { $type: "Cluster", nodes: 2 } },
  { path: "hosts", value: [host, { port: 1 }] },
]);
shop.count({ over: ["tier", "Shop::db.port"] });
shop.explain({ file: "model.ivml", line: 1 });
draw(shop, { root: "db" });

// @ts-expect-error
shop.get("teir");
// @ts-expect-error
shop.variable("teir");
// @ts-expect-error
shop.variables("bd");
// @ts-expect-error
shop.why("db.prot");
// @ts-expect-error
shop.why("hosts[0].prot");
// @ts-expect-error
shop.why("tree.trunk.bough.twig.leaf.sise");
// @ts-expect-error
shop.why("db.tier.port");
// @ts-expect-error
shop.why(Math.random() < 0.5 ? "tier" : "teir");
// @ts-expect-error
shop.retract("Shpo::tier");
// @ts-expect-error
shop.options("teir");
// @ts-expect-error
shop.explain("teir");
// @ts-expect-error
shop.count({ over: ["tier", "teir"] });
// @ts-expect-error
shop.whyNot("teir", "low");
// @ts-expect-error
shop.whyNot("tier", "middle");
// @ts-expect-error
shop.whyNot("tiers", ["low", "middle"]);
// @ts-expect-error
shop.whyNot("tiers", { $member: "middle" });
// @ts-expect-error
shop.decide("tier", "middle");
// @ts-expect-error
shop.decide("db.port", "80");
// @ts-expect-error
shop.decide("db", { $type: "Clutser" });
// @ts-expect-error
shop.decide("tier", shop.options("workers")[0]);
// @ts-expect-error
shop.choose("secure", 1);
// @ts-expect-error
shop.apply([
  { path: "tier", value: "low" },
  { path: "teir", retract: true },
]);
// @ts-expect-error
shop.apply([{ path: "workers", value: "8" }]);
// @ts-expect-error
shop.apply([{ path: "db", value: { prot: 1 } }]);
// @ts-expect-error
shop.apply([], { as: { operation: "move", on: "bd" } });
// @ts-expect-error
draw(shop, { root: "bd" });
// @ts-expect-error
await remote.options("teir");
// @ts-expect-error
await remote.whyNot("tier", "middle");
// @ts-expect-error
await remote.apply([{ path: "teir", value: "low" }]);
// @ts-expect-error
await remote.decide("tier", "middle");
