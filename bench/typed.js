// Finds the options of every variable of typed problems beside clingo, at first and after each of the same decisions.
import { spawnSync } from "node:child_process";
import { createEngine } from "resolvent";
import { median, random, repeat, report, time } from "./measure.js";
import { TYPED_PROBLEMS } from "./typed-problems.js";

const DECISIONS = 5;
/** How many times clingo's time passes. Below the floors, in milliseconds, a ratio says nothing. */
const MOST_RATIO = 5;
const FLOORS = { open: 50, decision: 5 };

const nameOf = (option) => String(option?.$ref?.replace("Bench::", "") ?? option);

/** Opening counts grounding too; a decision counts only solving. */
function clingo(program, decisions) {
  const decided = decisions.map(([path, option]) => `:- not value("${path}","${nameOf(option)}").`);
  const { error, stdout } = spawnSync("clingo", ["--enum-mode=brave", "--outf=2", "--quiet=1", "0"], {
    input: [...program, ...decided, "#show value/2."].join("\n"),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  const { Call, Time } = JSON.parse(stdout);
  const milliseconds = Math.max(1, 1000 * (decisions.length === 0 ? Time.Total : Time.Solve));
  return { atoms: Call[0].Witnesses.at(-1).Value.sort().join(), milliseconds };
}

function compare(name, { sources, paths, program }) {
  const below = random(7);
  const decisions = [];
  let configuration, options;
  const step = (change) => {
    const milliseconds = time(() => {
      change();
      options = paths.map((path) => configuration.options(path).map((option) => [path, option]));
    });
    const atoms = options.flat().map(([path, option]) => `value("${path}","${nameOf(option)}")`);
    return { atoms: atoms.sort().join(), milliseconds };
  };
  const open = () => {
    const engine = createEngine();
    configuration = engine.configure(engine.load(sources));
  };
  const opening = repeat(2, () => step(open))[1];
  const steps = [[opening, clingo(program, decisions)]];
  const offered = options.flat();
  for (
    let choices;
    decisions.length < DECISIONS && (choices = options.filter(({ length }) => length > 1).flat()).length;
  ) {
    decisions.push(choices[below(choices.length)]);
    steps.push([step(() => configuration.decide(...decisions.at(-1))), clingo(program, decisions)]);
  }
  const same = steps.every(([own, peer]) => own.atoms === peer.atoms);
  const figures = Object.entries({ open: steps.slice(0, 1), decision: steps.slice(1) }).map(([what, some]) => {
    const [own, peer] = [0, 1].map((side) => median(some.map((pair) => pair[side].milliseconds)));
    const text = `${what} ${own.toFixed(1)} ms, clingo ${peer.toFixed(0)} ms (x${(peer / own).toFixed(1)})`;
    return { text, met: own < FLOORS[what] || own <= MOST_RATIO * peer };
  });
  report(
    name,
    `${figures.map(({ text }) => text).join("; ")}; ${same ? "same" : "DIFFERENT"} options`,
    same && figures.every(({ met }) => met),
  );

  const isOffered = ([path, option]) => configuration.options(path).some((other) => nameOf(other) === nameOf(option));
  const lost = offered.filter((choice) => !decisions.some(([path]) => path === choice[0]) && !isOffered(choice));
  if (lost.length === 0) return;
  const why = median(repeat(5, () => time(() => configuration.whyNot(...lost[below(lost.length)]))));
  configuration.decide(...lost[below(lost.length)]);
  const repair = time(() => configuration.repairs({ most: 1 }));
  report(
    "  explaining and repairing",
    `whyNot ${why.toFixed(0)} ms, a conflict and its first repair ${repair.toFixed(0)} ms`,
    Math.max(why, repair) <= 2 * Math.max(opening.milliseconds, FLOORS.open),
  );
}

export function typed() {
  if (spawnSync("clingo", ["--version"]).error) return console.log("skip typed problems: clingo is not installed");
  for (const [name, make] of Object.entries(TYPED_PROBLEMS)) compare(name, make(random(1)));
}
