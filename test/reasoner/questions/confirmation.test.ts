import { configure } from "../../support/models.js";

test.each([
  'String code; code.matches("[a-z]*");',
  "Integer width; Integer height; width > 0; height > 0; width * height >= 1;",
])("a claim is refuted beside a part that only the resolver can confirm: %s", (other) => {
  const { outcome, product } = configure(`Boolean eco = true; ${other}`).prove("eco");
  expect([outcome, product.values["P::eco"]]).toEqual(["counterexample", false]);
});

test("leaving a choice to a later layer can be the only way to a product", () => {
  const config = configure(`
    project Base {
      Boolean rush;
      typedef Few Integer with (Few >= 1 and Few <= 3);
      Few crates = 3;
      Integer cost;
      cost == crates * 10 + (if rush then 5 else 0 endif);
      cost <= 20;
    }
    project Small { import Base; crates = 1; }
    project Order { import Small; Boolean late; late implies rush = true; }`);
  expect(config.options("late", { keepDefaults: true })).toEqual([true]);
});

test("a covering sample says that it does not cover a wide Integer", () => {
  const { incomplete } = configure("Boolean a; Integer n; n >= 0; n * 2 <= 100000;").sample({ tWise: 2 });
  expect(incomplete.reason).toContain("P::n");
});
