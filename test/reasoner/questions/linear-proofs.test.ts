import fc from "fast-check";
import { contradiction } from "../../../reasoner/search/elimination.js";
import { configure } from "../../support/models.js";
import { seeded } from "../../support/seeds.js";

const NUMBERS = "Integer a; Integer b; Integer c; Boolean p;";
const RACK = `
  abstract compound Supply { Integer watts = 400; Integer reserve = 0; }
  compound Mains refines Supply {}
  compound Battery refines Supply { Integer watts = 90; }
  Supply supply = Mains {};
  typedef Bays Integer with (Bays >= 1 and Bays <= 40);
  Bays bays = 2;`;

// Each claim is tight: the one beside it asks for a little more.
test.each([
  [`${NUMBERS} a + b <= c; b >= 0;`, "a <= c", "a < c"],
  [`${NUMBERS} p implies a < b; not p implies a + 5 < b; b <= c;`, "a < c", "a + 1 < c"],
  [`${NUMBERS} Integer t = if p then a else b endif; a <= c; b < c;`, "t <= c", "t < c"],
  [NUMBERS, "max(a, b) >= a", "max(a, b) > a"],
  [`${RACK} bays * 9 <= supply.watts;`, "bays * 7 + 2 <= supply.watts", "bays * 7 + 3 <= supply.watts"],
  [`${RACK} Real depth; bays * 2 < depth;`, "depth > bays + 1", "depth >= bays + 2"],
  [
    `${RACK} bays * 9 + supply.reserve <= supply.watts; supply.reserve >= 0;`,
    "bays * 7 + 2 <= supply.watts",
    "bays * 7 + 3 <= supply.watts",
  ],
])("model %# proves its claim and no stronger one", (model, claim, stronger) => {
  const configuration = configure(model);
  expect(configuration.prove(claim).outcome).toBe("holds");
  expect(configuration.prove(stronger).outcome).toBe("counterexample");
});

test("a cycle of strict inequalities has no product, whichever way it closes", () => {
  expect(configure(`${NUMBERS} a < b; b < c; c < a or b < a;`).count()).toEqual({ outcome: "exact", products: 0n });
});

test("elimination blames only premises that have no solution in whole numbers", () => {
  const small = fc.integer({ min: -4, max: 4 });
  const values = [-2, -1, 0, 1, 2];
  const points = values.flatMap((x) => values.flatMap((y) => values.map((z) => [x, y, z])));
  const unknowns = [0, 1, 2].map(() => ({ low: -2n, high: 2n, premises: [] }));
  let refuted = 0;
  fc.assert(
    fc.property(fc.array(fc.tuple(small, small, small, small), { minLength: 3, maxLength: 6 }), (rows) => {
      const blamed = contradiction(
        rows.map((row, i) => ({
          terms: new Map(unknowns.map((unknown, j) => [unknown, BigInt(row[j])])),
          bound: BigInt(row[3]),
          premises: [i],
        })),
      );
      if (!blamed) return;
      refuted++;
      const meets = ([x, y, z]) => blamed.every((i) => rows[i][0] * x + rows[i][1] * y + rows[i][2] * z <= rows[i][3]);
      expect(points.find(meets)).toBeUndefined();
    }),
    seeded(200),
  );
  expect(refuted).toBeGreaterThan(20);
});
