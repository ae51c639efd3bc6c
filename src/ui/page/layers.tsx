/** The import layers, main project on top, with the part that each plays for the selected variable. */
import type { JSX } from "preact";
import type { Model } from "../../index.js";
import type { Details } from "../views.js";

type Projects = Model["projects"];

const [WIDTH, BOX_HEIGHT, STEP, GAP, PER_LINE] = [440, 34, 52, 8, 3];
/** In a larger model, only the projects that play a part are drawn. */
const MOST_DRAWN = 9;

function rolesOf({ variable, why }: Details): Map<string, string[]> {
  const roles = new Map<string, string[]>();
  const add = (project: string, role: string): unknown =>
    roles.set(project, [...new Set([...(roles.get(project) ?? []), role])]);
  const writers = [...why.overrides.toReversed(), ...(variable.origin ? [variable.origin] : [])].filter(
    ({ kind }) => kind !== "decision",
  );
  add(variable.project, "declared");
  writers.forEach(({ project, kind }, i) =>
    add(project, kind === "default" ? "default" : i > 0 ? "overridden" : "assigned"),
  );
  if (why.frozenBy) add(why.frozenBy.project, "frozen");
  return roles;
}

/** For each drawn project, the nearest drawn ones among those that it imports, directly or not. */
function importsAmong(drawn: readonly string[], projects: Projects): Map<string, string[]> {
  const imports = new Map(projects.map(({ name, imports: names }) => [name, names]));
  const below = new Map(
    drawn.map((name, position) => {
      const reached = new Set(imports.get(name));
      for (const inner of reached) for (const next of imports.get(inner)!) reached.add(next);
      // Looking only further down the order of resolution cuts import cycles.
      return [name, drawn.slice(position + 1).filter((other) => reached.has(other))];
    }),
  );
  return new Map(
    [...below].map(([name, all]) => [
      name,
      all.filter((other) => !all.some((between) => below.get(between)!.includes(other))),
    ]),
  );
}

function layout(imports: ReadonlyMap<string, readonly string[]>): Map<string, { x: number; y: number; width: number }> {
  const levels = new Map<string, number>();
  const layers: string[][] = [];
  for (const [name, inner] of imports) {
    let level = levels.get(name) ?? 0;
    while (layers[level]?.length === PER_LINE) level++;
    (layers[level] ??= []).push(name);
    for (const other of inner) levels.set(other, Math.max(levels.get(other) ?? 0, level + 1));
  }
  return new Map(
    layers.flatMap((names, level) => {
      const width = Math.min(260, (WIDTH - GAP * names.length) / names.length);
      const left = (WIDTH - names.length * (width + GAP) + GAP) / 2;
      return names.map((name, i) => [name, { x: left + i * (width + GAP), y: 1 + level * STEP, width }] as const);
    }),
  );
}

export function Layers({ projects, details }: { projects: Projects; details?: Details }): JSX.Element {
  const roles = details ? rolesOf(details) : new Map<string, string[]>();
  const names = projects.map(({ name }) => name).reverse();
  const matters = (name: string, i: number): boolean =>
    i === 0 || roles.has(name) || (!details && projects.at(-1)!.imports.slice(0, 6).includes(name));
  const drawn = names.length > MOST_DRAWN ? names.filter(matters) : names;
  const imports = importsAmong(drawn, projects);
  const boxes = layout(imports);
  const height = Math.max(...[...boxes.values()].map(({ y }) => y)) + BOX_HEIGHT + 2;
  const summary = drawn.map((name) => [name, ...(roles.get(name) ?? [])].join(": ")).join("; ");
  return (
    <section class="panel" aria-label="Import layers">
      <h2>
        Import layers {drawn.length < names.length && <small>{`${drawn.length} of ${names.length} projects`}</small>}
      </h2>
      <svg class="layers" viewBox={`0 0 ${WIDTH} ${height}`} role="img" aria-label={summary}>
        {[...imports].flatMap(([name, inner]) =>
          inner.map((other) => {
            const [from, to] = [boxes.get(name)!, boxes.get(other)!];
            return <line x1={from.x + from.width / 2} y1={from.y + BOX_HEIGHT} x2={to.x + to.width / 2} y2={to.y} />;
          }),
        )}
        {[...boxes].map(([name, { x, y, width }]) => {
          const role = roles.get(name)?.join(" · ");
          const fits = Math.floor(width / 7.2);
          return (
            <g class={role && "involved"} transform={`translate(${x} ${y})`}>
              <title>{name}</title>
              <rect width={width} height={BOX_HEIGHT} rx={6} />
              <text x={width / 2} y={role ? 14 : 21}>
                {name.length > fits ? `${name.slice(0, fits - 1)}…` : name}
              </text>
              <text class="role" x={width / 2} y={28}>
                {role}
              </text>
            </g>
          );
        })}
      </svg>
    </section>
  );
}
