import { createEngine } from "resolvent";
import { liveMemory, median, random, repeat, report, time } from "./measure.js";

const ROWS = 250_000;
const PARTS = ["a", "b", "c", "d", "e", "f"];
const LITERALS = repeat(20, (i) => `x${i}`);

/** A price list over six parts with twenty values each, in which nearly every row has a price of its own. */
function priceList(rows) {
  const below = random(1);
  const lines = repeat(rows, () =>
    [...PARTS.map(() => LITERALS[below(20)]), `${below(100_000)},${below(90) + 10}`].join(";"),
  );
  return {
    "shop.ivml": `project Shop { enum Part { ${LITERALS} }; ${PARTS.map((name) => `Part ${name};`).join(" ")} Real price; }`,
    "prices.csv": new TextEncoder().encode([[...PARTS, "price"].join(";"), ...lines].join("\r\n")),
  };
}

const engine = createEngine();

/** With every column decided, this is the evaluator's work: no row has the price, so the nearest ones are looked for. */
function conflictTime(model) {
  const below = random(2);
  const configuration = engine.configure(model);
  const decideAll = () => {
    const parts = PARTS.map((path) => ({ path, value: LITERALS[below(20)] }));
    configuration.apply([...parts, { path: "price", value: 0.5 }]);
    if (!configuration.conflicts[0].nearestRows) throw new Error("the table did not object");
  };
  return median(repeat(21, () => time(decideAll)));
}

/** Ten small tables are kept alive together, so that both sizes put the same load on the garbage collector. */
function measure(sources, copies) {
  const before = liveMemory();
  let kept;
  const milliseconds = time(() => (kept = repeat(copies, () => engine.load(sources))));
  return { time: milliseconds / copies, memory: (liveMemory() - before) / kept.length };
}

export function tables() {
  const [small, large] = [priceList(ROWS / 10), priceList(ROWS)];
  measure(small, 2);
  const rounds = repeat(3, () => [measure(small, 10), measure(large, 1)]);
  const [times, memory] = ["time", "memory"].map((key) => median(rounds.map(([a, b]) => b[key] / a[key])));
  const loading = median(rounds.map(([, b]) => b.time));
  report(
    `table rows, ${ROWS / 10} to ${ROWS}`,
    `time x${times.toFixed(1)}, memory x${memory.toFixed(1)} (${loading.toFixed(0)} ms, ${rounds[0][1].memory.toFixed(0)} MiB)`,
    times <= 12 && memory <= 12,
  );
  const conflict = conflictTime(engine.load(large));
  report(`a conflict with a table of ${ROWS} rows`, `${conflict.toFixed(1)} ms`, conflict <= loading / 20);
}
