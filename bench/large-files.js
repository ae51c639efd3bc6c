// Reads generated feature models of the size of Linux's, and checks that the cost keeps in step with the size.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createEngine } from "resolvent";
import { liveMemory, random, repeat, report, time } from "./measure.js";
import { peakMemory } from "./start-up.js";

const CLAUSES = 164_000;

/** Like those from Kconfig: short clauses about features that lie near each other. Selecting nothing satisfies all. */
function cnf(size) {
  const below = random(13);
  const features = Math.ceil(size / 8);
  const clauses = repeat(size, () => {
    const first = below(features - 60) + 1;
    const others = new Set(repeat(1 + below(4), () => first + 1 + below(60)));
    return [-first, ...[...others].map((other) => (below(4) === 0 ? -other : other))];
  });
  return { names: repeat(features, (i) => `CONFIG_OPTION_${i + 1}`), clauses };
}

const WRITERS = {
  xml({ names, clauses }) {
    const variable = (number) => `<var>${names[number - 1]}</var>`;
    const literal = (number) => `\t\t\t\t${number < 0 ? `<not>${variable(-number)}</not>` : variable(number)}\n`;
    const rules = clauses.map(
      (clause) => `\t\t<rule>\n\t\t\t<disj>\n${clause.map(literal).join("")}\t\t\t</disj>\n\t\t</rule>\n`,
    );
    const features = names.map((name) => `\t\t\t<feature name="${name}"/>\n`);
    const struct = `\t<struct>\n\t\t<and name="Root">\n${features.join("")}\t\t</and>\n\t</struct>\n`;
    return `<featureModel>\n${struct}\t<constraints>\n${rules.join("")}\t</constraints>\n</featureModel>\n`;
  },
  uvl({ names, clauses }) {
    const literal = (number) => (number < 0 ? "!" : "") + names[Math.abs(number) - 1];
    const rules = clauses.map((clause) => `\t${clause.map(literal).join(" | ")}\n`);
    return `features\n\tRoot\n\t\toptional\n${names.map((name) => `\t\t\t${name}\n`).join("")}constraints\n${rules.join("")}`;
  },
  dimacs({ names, clauses }) {
    const comments = names.map((name, i) => `c ${i + 1} ${name}\n`);
    const lines = clauses.map((clause) => `${clause.join(" ")} 0\n`);
    return `${comments.join("")}p cnf ${names.length} ${clauses.length}\n${lines.join("")}`;
  },
};

/** Ten small models are kept alive together, so that both sizes put the same load on the garbage collector. */
function loading(sources, copies) {
  const before = liveMemory();
  let kept;
  const milliseconds = time(() => (kept = repeat(copies, () => createEngine().load(sources))));
  return { time: milliseconds / copies, memory: (liveMemory() - before) / kept.length };
}

export function largeFiles() {
  const folder = mkdtempSync(join(tmpdir(), "resolvent-"));
  const models = [cnf(CLAUSES / 10), cnf(CLAUSES)];
  try {
    for (const [extension, write] of Object.entries(WRITERS)) {
      const name = `large.${extension}`;
      const [small, large] = models.map(write);
      loading({ [name]: small }, 2);
      const [few, many] = [loading({ [name]: small }, 10), loading({ [name]: large }, 1)];
      const [times, memory] = ["time", "memory"].map((key) => many[key] / few[key]);
      report(
        `loading ${name}, ${CLAUSES / 10} to ${CLAUSES} clauses in ${(large.length / 1e6).toFixed(0)} MB`,
        `time x${times.toFixed(1)}, memory x${memory.toFixed(1)} (${many.time.toFixed(0)} ms, ${many.memory.toFixed(0)} MiB)`,
        times <= 20 && memory <= 12,
      );
      writeFileSync(join(folder, name), large);
      let peak;
      const milliseconds = time(() => (peak = peakMemory(["dist/cli.cjs", "check", join(folder, name)])));
      report("  check", `${(milliseconds / 1000).toFixed(1)} s, peak memory ${peak.toFixed(0)} MiB`, peak < 800);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
