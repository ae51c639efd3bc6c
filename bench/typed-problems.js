// Typed problems, each as Resolvent's sources and as an answer set program whose atoms value(PATH, VALUE) are the options.
import { repeat } from "./measure.js";

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const pairsBelow = (count) => repeat(count, (i) => repeat(i, (j) => [i, j])).flat();
const project = (lines) => ({ "model.ivml": `project Bench {\n${lines.flat().join("\n")}\n}\n` });
const atom = (path, value) => `value("${path}","${value}")`;
const oneOf = (path, values) => `1 { ${values.map((value) => atom(path, value)).join("; ")} } 1.`;

/** One article for each position of an order, some pairs that do not go together, and a budget. */
function order(below, positions, articles) {
  const prices = repeat(positions, () => repeat(articles, () => 100 + below(20_000)));
  const cheapest = prices.map((row) => Math.min(...row));
  const allowance = 30_000;
  const article = (i, k) => `a${i}_${k}`;
  const clashes = repeat(2 * positions, (n) => [n % positions, (n + 1 + below(positions - 1)) % positions]).map(
    (pair) => pair.map((i) => [`p${i}`, article(i, below(articles))]),
  );
  return {
    paths: repeat(positions, (i) => `p${i}`),
    sources: project([
      "compound Article { Integer price; }",
      ...prices.map((row, i) => [
        `compound Range${i} refines Article {} refTo(Range${i}) p${i};`,
        ...row.map((price, k) => `const Range${i} ${article(i, k)} = { price = ${price} };`),
      ]),
      clashes.map((pair) => `${pair.map(([path, value]) => `${path} <> refBy(${value})`).join(" or ")};`),
      `Integer total = ${repeat(positions, (i) => `p${i}.price`).join(" + ")};`,
      `total <= ${sum(cheapest) + allowance};`,
    ]),
    program: [
      ...prices.flatMap((row, i) => [
        oneOf(
          `p${i}`,
          row.map((_, k) => article(i, k)),
        ),
        // clingo needs the prices counted from the cheapest to see the bound.
        ...row.map((price, k) => `extra(${i},${price - cheapest[i]}) :- ${atom(`p${i}`, article(i, k))}.`),
      ]),
      ...clashes.map((pair) => `:- ${pair.map(([path, value]) => atom(path, value)).join(", ")}.`),
      `:- #sum { E,I : extra(I,E) } > ${allowance}.`,
    ],
  };
}

/** Parcels on vans that they fill to nine tenths. */
function loading(below, parcels, vans) {
  const weights = repeat(parcels, () => 2 + below(20));
  const payload = Math.ceil(sum(weights) / vans / 0.9);
  const names = repeat(vans, (v) => `van${v}`);
  return {
    paths: repeat(parcels, (i) => `p${i}`),
    sources: project([
      `enum Van { ${names.join(", ")} };`,
      repeat(parcels, (i) => `Van p${i};`),
      names.map(
        (van) =>
          `${weights.map((kg, i) => `(if p${i} == Van::${van} then ${kg} else 0 endif)`).join(" + ")} <= ${payload};`,
      ),
    ]),
    program: [
      ...weights.map((kg, i) => `${oneOf(`p${i}`, names)} weight("p${i}",${kg}).`),
      `:- value(_,V), #sum { W,P : value(P,V), weight(P,W) } > ${payload}.`,
    ],
  };
}

function queens(size) {
  const columns = repeat(size, (i) => i + 1);
  const attacks = (slope) => `:- D = ${-size}..${2 * size}, 2 { at(R,C) : at(R,C), C + ${slope} * R = D }.`;
  return {
    paths: repeat(size, (i) => `r${i}`),
    sources: project([
      `typedef Column Integer with (Column >= 1 and Column <= ${size});`,
      repeat(size, (i) => `Column r${i};`),
      pairsBelow(size).map(([i, j]) => `r${i} <> r${j} and r${i} - r${j} <> ${i - j} and r${j} - r${i} <> ${i - j};`),
    ]),
    program: [
      ...repeat(size, (i) => oneOf(`r${i}`, columns)),
      ...repeat(size, (i) => columns.map((column) => `at(${i},${column}) :- ${atom(`r${i}`, column)}.`)).flat(),
      ...["(-1)", "0", "1"].map(attacks),
    ],
  };
}

/** Tables over neighbouring enums, whose rows are taken from a few hundred products so that they fit together. */
function catalogue(below, features, tables) {
  const sizes = repeat(features, () => 2 + below(8));
  const products = repeat(300, () => sizes.map((size) => below(1 + below(size))));
  const scopes = repeat(tables, () => below(features - 8)).map((first) => [
    ...new Set(repeat(5, () => first + below(8))),
  ]);
  const rowsOf = (scope) => [...new Set(products.map((product) => scope.map((i) => `v${product[i]}`).join(",")))];
  const valuesOf = (i) => repeat(sizes[i], (k) => `v${k}`);
  return {
    paths: repeat(features, (i) => `f${i}`),
    sources: {
      ...project(sizes.map((_, i) => `enum F${i} { ${valuesOf(i).join(", ")} }; F${i} f${i};`)),
      ...Object.fromEntries(
        scopes.map((scope, t) => [`t${t}.csv`, [scope.map((i) => `f${i}`), ...rowsOf(scope)].join("\n")]),
      ),
    },
    program: [
      ...sizes.map((_, i) => oneOf(`f${i}`, valuesOf(i))),
      ...scopes.flatMap((scope, t) => [
        `:- not listed(${t}).`,
        ...rowsOf(scope).map(
          (row) => `listed(${t}) :- ${row.split(",").map((value, k) => atom(`f${scope[k]}`, value))}.`,
        ),
      ]),
    ],
  };
}

export const TYPED_PROBLEMS = {
  "an order of 60 positions with 20 articles each": (below) => order(below, 60, 20),
  "40 parcels on 8 vans": (below) => loading(below, 40, 8),
  "20 queens": () => queens(20),
  "100 enums in 60 tables": (below) => catalogue(below, 100, 60),
};
