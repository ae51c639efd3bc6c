/** The shop's rules. */
import type { ModelBuilder } from "resolvent/core";
import { ACCESSORIES, accessories, PARTS, parts } from "./catalog";

export function defineShop(builder: ModelBuilder): void {
  const shop = builder.project("Shop");
  for (const part of PARTS) {
    const { title, choices } = parts[part];
    shop
      .enum(
        title,
        choices.map(({ id }) => id),
      )
      .variable(part, title)
      .variable(`${part}Price`, "Integer")
      .table(
        [part, `${part}Price`],
        choices.map(({ id, price }) => [id, price]),
      );
  }
  for (const name of ACCESSORIES) shop.variable(name, "Boolean", { default: false });

  const prices = [
    ...PARTS.map((part) => `${part}Price`),
    ...ACCESSORIES.map((name) => `(if ${name} then ${accessories[name].price} else 0 endif)`),
  ];
  shop
    .variable("total", "Integer", { default: prices.join(" + ") })
    .variable("budget", "Integer")
    .constraint("total <= budget", { message: "Over your budget." })
    .constraint("graphics == Graphics.gaming implies memory <> Memory.m8", {
      message: "Gaming graphics need 16 GB or more.",
    })
    .constraint("pen implies screen == Screen.s13", { message: "Only the 13-inch screen takes a pen." })
    .constraint("sleeve implies screen <> Screen.s17", { message: "The sleeve fits up to 15 inches." });
}
