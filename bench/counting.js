// Counting again against the first count, and the sizes of pairwise samples.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createEngine } from "resolvent";
import { loadModel } from "resolvent/node";
import { median, random, repeat, report, time } from "./measure.js";

const COUNTED = ["automotive01", "automotive02", "ecos-aaed2000", "erp-system", "financial-services", "pc-richmond"];
const MOST_PRODUCTS = { busybox: 45, "ecos-aaed2000": 110, automotive01: 1100, "linux-2.6.33.3": 650 };
const DECISIONS = 7;

/** Ten slots with ten parts each, under a budget that about half of the products keep. */
function shop() {
  const below = random(1);
  const slot = (i) => {
    const parts = repeat(10, (part) => `p${part} = ${100 * part + 1 + below(99)}`);
    return `enum Part${i} { ${parts.join(", ")} }; Part${i} slot${i};`;
  };
  const total = repeat(10, (i) => `slot${i}.ordinal()`).join(" + ");
  return createEngine().load({ "shop.ivml": `project Shop { ${repeat(10, slot).join("\n")} ${total} <= 5000; }` });
}

function recount(name, model) {
  const configuration = createEngine().configure(model);
  const count = () => {
    const { outcome } = configuration.count();
    if (outcome !== "exact") throw new Error(`the count of ${name} is ${outcome}`);
  };
  const first = time(count);
  const below = random(2);
  const paths = configuration.variables().map(({ path }) => path);
  const again = repeat(DECISIONS, () => {
    const open = paths.filter((path) => configuration.options(path).length > 1);
    const path = open[below(open.length)];
    configuration.decide(path, configuration.options(path)[0]);
    return time(count);
  });
  const ratio = first / median(again);
  const figures = `${median(again).toFixed(1)} ms to ${first.toFixed(0)} ms: 1/${ratio.toFixed(0)}`;
  report(`${name}, a count after a decision against the first`, figures, ratio >= 10);
}

function pairwise(name, model) {
  const configuration = createEngine().configure(model);
  let sample;
  const seconds = time(() => (sample = configuration.sample({ tWise: 2, seed: 1 }))) / 1000;
  const { length } = sample.products;
  const figures = `${length} products in ${seconds.toFixed(1)} s (at most ${MOST_PRODUCTS[name]})`;
  report(`${name}, pairwise`, figures, !sample.incomplete && length <= MOST_PRODUCTS[name]);
}

export function counting(folder) {
  recount("shop", shop());
  const each = (names, measure) => {
    for (const name of folder ? names : []) {
      const file = join(folder, `${name}.uvl`);
      if (existsSync(file)) measure(name, loadModel(file));
    }
  };
  each(COUNTED, recount);
  each(Object.keys(MOST_PRODUCTS), pairwise);
}
