// Uses only what release 1.0 had, and must keep compiling and running as it is.
import { createEngine, ResolventError } from "resolvent";
import type { Change, Configuration, Option, PlainValue, VariableInfo } from "resolvent";
import { loadModel } from "resolvent/node";
import type { ShopValues } from "./values-of-1.0.mjs";

const engine = createEngine({ wording: (_, standard) => standard });
const model = loadModel("test/types/model.ivml", { engine });
const shop = engine.configure<ShopValues>(model);
const untyped: Configuration = engine.configure(model);

function read<Values, Path extends keyof Values & string>(config: Configuration<Values>, path: Path) {
  const value: Values[Path] | undefined = config.get(path);
  if (value !== undefined) config.decide(path, value);
  return config.why(path).state;
}

function generic<Values, Path extends string>(config: Configuration<Values>, path: Path, value: PlainValue) {
  const options: Option[] = config.options(path);
  const literal: Option[] = config.options("tier");
  config.apply([
    { path, value },
    { path: "secure", value: true },
  ]);
  config.retract("secure");
  config.retract(path);
  return [options, literal.length, config.whyNot(path, value).outcome, config.whyNot("tier", "low").outcome];
}

const path: string = "tier";
const typedIn: string = "low";
const index: number = 0;
const owner: string = "db";
const value: PlainValue = shop.why("db.port").value ?? 0;
const changes: Change[] = [{ path, value: typedIn }];
const infos: VariableInfo[] = [
  shop.variable(path),
  shop.variable(`hosts[${index}].port`),
  shop.variable(`${owner}.port`),
  // The declarations list none of these: through a reference, five steps deep, and an element's annotation.
  shop.variable("best.port"),
  shop.variable("tree.trunk.bough.twig.leaf.size"),
  shop.variable("ports[0].level"),
];
const range = shop.options("workers")[0];
const port: number | null | undefined = shop.get("db.port");
let offered = untyped.options("tier");
offered = [...offered, ...untyped.options("secure")];

export const results: unknown[] = [
  infos.map((info) => info.value ?? null),
  [port, offered.length, shop.options("tier").includes(typedIn)],
  typeof range === "object" && range !== null && "$range" in range ? range.$range[1] : 0,
  [shop.whyNot("tier", typedIn), shop.whyNot("workers", value), shop.whyNot(path, "high")].map(
    ({ outcome }) => outcome,
  ),
  generic(shop, "tier", "high"),
  read(shop, "db.port"),
  ["tier"].map((one) => shop.variables(one).length),
];

shop.apply(changes);
shop.apply([
  { path: "best.port", value: 8 },
  { path: "db.tier", value: typedIn },
  { path: "name", retract: true },
]);
shop.decide("workers", 1);
shop.apply(shop.repairs()[0].changes);
results.push([shop.get("tier"), shop.get("db.port"), shop.conflicts.length]);
try {
  shop.why(`${path}s[3]`);
} catch (error) {
  results.push(error instanceof ResolventError && error.code);
}
