/**
 * A style written in the model. `drawShape`, `drawColor` and `drawLabel` style the variable that has them or, on a
 * simple slot, the compound around it; that is how a type gets a style, since types have no annotations. `drawAs`
 * gives a slot its role. An empty text says nothing.
 */
import type { TypeStyle } from "../api.js";
import { merged, oneOf, TYPE_STYLE_CHECKS } from "../style.js";
import type { Part } from "../subject.js";

const LOOKS = { drawShape: "shape", drawColor: "color", drawLabel: "label" } as const;
const ROLES = ["hidden", "label", "tokens", "from", "to", "input", "output"] as const;

export function roleOf({ path, info }: Part): (typeof ROLES)[number] | undefined {
  const role = info?.annotations.drawAs;
  if (!role) return undefined;
  oneOf(ROLES)(role, `${path}.drawAs`);
  return role as (typeof ROLES)[number];
}

function looksOf({ path, info }: Part): TypeStyle {
  const given = Object.entries(LOOKS).filter(([name]) => info?.annotations[name]);
  for (const [name, key] of given) TYPE_STYLE_CHECKS[key](info!.annotations[name], `${path}.${name}`);
  return Object.fromEntries(given.map(([name, key]) => [key, info!.annotations[name]]));
}

function holdsCompounds({ info }: Part): boolean {
  let type = info?.type;
  while (type && "element" in type) type = type.element;
  return type?.kind === "compound";
}

export function annotatedStyle(compound: Part, slots: readonly Part[]): TypeStyle {
  const named = (role: (typeof ROLES)[number]): string[] =>
    slots.filter((slot) => roleOf(slot) === role).map(({ name }) => name);
  const [[label], [tokens], [from], [to]] = [named("label"), named("tokens"), named("from"), named("to")];
  const roles: TypeStyle = {
    ...(label && { label: `{${label}}` }),
    ...(tokens && { tokens, shape: "circle" }),
    ...(to && { connector: { from, to } }),
    arrows: Object.fromEntries([
      ...named("input").map((name) => [name, { label: "", reverse: true }] as const),
      ...named("output").map((name) => [name, { label: "" }] as const),
    ]),
  };
  return [...slots.filter((slot) => !holdsCompounds(slot)), compound].map(looksOf).reduce(merged, roles);
}
