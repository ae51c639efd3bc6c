import { createEngine } from "resolvent";
import { liveMemory, median, quantile, random, repeat, report, time } from "./measure.js";
import { variables } from "./models.js";

/** The variables, slots and elements with a single value that a user may change. */
function changeable(configuration, path) {
  return configuration.variables(path).flatMap((variable) => {
    if (variable.parts > 0) return changeable(configuration, variable.path);
    return variable.changeable && /^(boolean|integer|string|enum)$/.test(variable.type.kind) ? [variable] : [];
  });
}

function valueFor({ type, value }, below) {
  if (type.kind === "enum") return type.literals[below(type.literals.length)];
  return { boolean: below(2) === 0, integer: 1 + below(90), string: `${value ?? "text"}${below(10)}` }[type.kind];
}

/** Both sides include reading the conflicts, so both include the reasoner. */
export function oneDecision(name, engine, model) {
  const full = median(repeat(9, () => time(() => engine.configure(model).conflicts)));
  const configuration = engine.configure(model);
  const candidates = changeable(configuration);
  const below = random(1);
  const times = repeat(600, () => {
    const variable = candidates[below(candidates.length)];
    const value = valueFor(variable, below);
    const taken = time(() => (configuration.decide(variable.path, value), configuration.conflicts));
    configuration.undo();
    void configuration.conflicts;
    return taken;
  });
  const slow = quantile(times.slice(100), 0.95);
  report(
    `one decision, ${name}`,
    `95th percentile ${slow.toFixed(2)} ms, full resolution ${full.toFixed(1)} ms (1/${(full / slow).toFixed(0)})`,
    full / slow >= 20,
  );
}

export function generatedDecisions() {
  const engine = createEngine();
  oneDecision("20,000 generated variables", engine, engine.load(variables(20_000)));
}

/** The first 2,000 steps fill the undo history, which has a fixed length. */
export function flatMemory() {
  const engine = createEngine();
  const configuration = engine.configure(engine.load(variables(500)));
  // Overriding a computed value, or asking for its options, encodes the model anew and would take most of the time.
  const candidates = changeable(configuration).filter(({ computed }) => !computed);
  const below = random(2);
  const run = (steps) => {
    for (let step = 0; step < steps; step++) {
      const variable = candidates[below(candidates.length)];
      configuration.decide(variable.path, valueFor(variable, below));
      void [configuration.conflicts, configuration.options(candidates[below(candidates.length)].path)];
      configuration.retract(variable.path);
    }
    return liveMemory();
  };
  const [early, late] = [run(2000), run(10_000)];
  report(
    "10,000 decisions and retractions",
    `live memory ${early.toFixed(1)} MiB before, ${late.toFixed(1)} MiB after`,
    late <= 1.1 * early,
  );
}
