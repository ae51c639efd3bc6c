import { configure } from "../../support/models.js";

// Three products. Nothing binds the helpers 3 and 4 where A holds, so the clauses have 9 solutions.
const CLAUSES = "p cnf 4 3\n1 2 0\n1 3 0\n1 -4 0\n";
const open = (text) => configure({ "model.dimacs": text });
const shown = ({ values }) => JSON.stringify(Object.entries(values).filter(([path]) => /\b[AB]$/.test(path)));

describe.each([
  ["left out of c p show", `c 1 A\nc 2 B\nc 3 H\nc 4 K\nc p show 1 2 0\n${CLAUSES}`],
  ["marked with $", `c 1 A\nc 2 B\nc 3$ H\nc 4$ K\n${CLAUSES}`],
  ["without a name", `c 1 A\nc 2 B\n${CLAUSES}`],
])("variables %s", (_, text) => {
  test("do not tell products apart", () => {
    expect(open(text).count()).toEqual({ outcome: "exact", products: 3n });
    const products = [...open(text).solutions()].map(shown);
    expect([products.length, new Set(products).size]).toEqual([3, 3]);
  });

  test("stay auxiliary in exported clauses", () => {
    const exported = open(text).toDimacs();
    expect(exported).toContain("c p show 1 2 0");
    expect(open(exported).count().products).toBe(3n);
  });
});

test("auxiliary variables give a product no more weight in a sample", () => {
  const { products } = open(`c 1 A\nc 2 B\n${CLAUSES}`).sample({ random: 150, seed: 1 });
  const drawn = products.map(shown);
  expect(new Set(drawn).size).toBe(3);
  for (const product of new Set(drawn)) expect(drawn.filter((one) => one === product).length).toBeGreaterThan(33);
});

test("one that is decided still narrows the products, and one that is asked for is counted", () => {
  const configuration = open(`c 1 A\nc 2 B\n${CLAUSES}`);
  expect(configuration.count({ over: ["A", "x3"] }).products).toBe(3n);
  configuration.decide("x4", true);
  expect(configuration.count().products).toBe(2n);
  expect([...configuration.solutions()]).toHaveLength(2);
});

test("with only auxiliary variables there is one product", () => {
  const configuration = open(`c p show 0\n${CLAUSES}`);
  expect(configuration.count().products).toBe(1n);
  expect(open(configuration.toDimacs()).count().products).toBe(1n);
});
