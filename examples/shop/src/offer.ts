/** What the page shows, as the engine's answers to a few questions. */
import type { Cause } from "resolvent/core";
import type { RemoteConfiguration } from "resolvent/worker";
import { ACCESSORIES, accessories, PARTS, parts, type Accessory, type Part, type Values } from "./catalog";

export type Shop = RemoteConfiguration<Values>;

export interface Item {
  readonly label: string;
  readonly price: number;
  readonly state: "open" | "chosen" | "implied";
  /** Why it is greyed out. */
  readonly reason?: string;
  readonly toggle: () => Promise<unknown>;
}

export interface Offer {
  readonly groups: readonly { readonly title: string; readonly items: readonly Item[] }[];
  /** The lowest price that is still possible. */
  readonly from?: number;
  /** Once every part is known. */
  readonly total?: number;
}

function labelOf({ path = "", value }: Cause): string[] {
  const name = path.replace("Shop::", "");
  const part = PARTS.find((one) => one === name);
  if (part) return parts[part].choices.filter(({ id }) => id === value).map(({ label }) => label);
  return ACCESSORIES.filter((one) => one === name).map((one) => accessories[one].label);
}

/** The rules' own messages. A table has none, so there the decisions in the way are named. */
function reasonOf(causes: readonly Cause[]): string {
  const messages = causes.flatMap(({ message }) => message ?? []);
  const chosen = causes.filter(({ kind }) => kind === "decision").flatMap(labelOf);
  return messages.join(" ") || (chosen.length > 0 ? `Not with ${chosen.join(" and ")}.` : "Not available.");
}

async function itemOf(
  shop: Shop,
  path: Part | Accessory,
  value: string | true,
  { label, price }: { label: string; price: number },
): Promise<Item> {
  const [present, { outcome, causes }] = await Promise.all([
    shop.variable(path),
    shop.whyNot(path, value, { reconsider: true }),
  ]);
  const state = present.value !== value ? "open" : present.state === "decided" ? "chosen" : "implied";
  const toggle = () => (state === "chosen" ? shop.retract(path) : shop.decide(path, value));
  return {
    label,
    price,
    state,
    toggle,
    reason: state === "open" && outcome === "impossible" ? reasonOf(causes) : undefined,
  };
}

export async function offerOf(shop: Shop): Promise<Offer> {
  const group = async (title: string, items: Promise<Item>[]) => ({ title, items: await Promise.all(items) });
  const [groups, bounds, total] = await Promise.all([
    Promise.all([
      ...PARTS.map((part) =>
        group(
          parts[part].title,
          parts[part].choices.map((choice) => itemOf(shop, part, choice.id, choice)),
        ),
      ),
      group(
        "Accessories",
        ACCESSORIES.map((name) => itemOf(shop, name, true, accessories[name])),
      ),
    ]),
    shop.bounds("total"),
    shop.get("total"),
  ]);
  return { groups, total, from: bounds.outcome === "exact" ? (bounds.lowest ?? undefined) : undefined };
}

/** Decides the parts only. Their prices and the budget stay free to follow later changes. */
export async function chooseCheapest(shop: Shop): Promise<void> {
  const optimum = await shop.optimize([{ minimize: "total" }]);
  if (!("product" in optimum)) return;
  await shop.apply(PARTS.map((path) => ({ path, value: optimum.product.values[`Shop::${path}`]! })));
}
