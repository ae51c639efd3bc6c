import fc from "fast-check";
import { checkAgainstResolver } from "../../support/brute-force.js";
import { layeredModel, structuredModel } from "../../support/random-models.js";
import { chooser, seeded } from "../../support/seeds.js";

test.each([
  ["layers, formulas, conditional assignments, freezes and Constraint variables", layeredModel],
  ["open references, sets, sequences and types", structuredModel],
])("every question agrees with the resolver on models with %s", (_, generate) => {
  fc.assert(
    fc.property(fc.array(fc.nat(9999), { minLength: 250, maxLength: 250 }), (numbers) => {
      const random = chooser(numbers);
      checkAgainstResolver(generate(random), random);
    }),
    seeded(12),
  );
});
