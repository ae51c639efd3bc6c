/** Small random models whose products can all be listed, for checkAgainstResolver. */

const subsets = (items) => items.reduce((all, item) => all.flatMap((some) => [some, [...some, item]]), [[]]);
const sequences = (items, most) =>
  most === 0 ? [[]] : [[], ...items.flatMap((first) => sequences(items, most - 1).map((rest) => [first, ...rest]))];

/** Three projects with formulas, conditional assignments, equations, freezes and Constraint variables. */
export function layeredModel({ below, pick }) {
  const domains = { p: [false, true], q: [false, true], size: [0, 1, 2], hue: ["red", "green", "blue"] };
  const types = { p: "Boolean", q: "Boolean", size: "Size", hue: "Hue" };
  const names = Object.keys(types);
  const constant = (name) => (name === "hue" ? "Hue::" : "") + pick(domains[name]);
  const test = (among = names) => {
    const name = pick(among);
    return types[name] === "Boolean"
      ? pick([name, `not ${name}`])
      : `${name} ${pick(["<>", "<", ">=", "<>"])} ${constant(name)}`;
  };
  const condition = () =>
    pick([
      test,
      test,
      () => `(${test()} ${pick(["and", "or", "xor"])} ${test()})`,
      () => `cost ${pick(["<", ">"])} ${2 + below(6)}`,
    ])();
  // By name, whether the highest default or plain assignment is a formula.
  const winners = { cost: { layer: 0, isFormula: true } };
  const given = (name, layer) => {
    const isFormula = below(3) === 0;
    const inputs = names.filter((other) => other !== name);
    if (!winners[name] || winners[name].layer < layer || isFormula) winners[name] = { layer, isFormula };
    return isFormula ? `if ${test(inputs)} then ${constant(name)} else ${constant(name)} endif` : constant(name);
  };
  const formula = `size * 3 + (if ${test()} then 2 else 0 endif)`;
  const layers = [
    [
      "enum Hue { red = 0, green = 1, blue = 2 }; typedef Size Integer with (Size >= 0 and Size <= 2);",
      ...names.map((name) => `${types[name]} ${name}${below(5) < 2 ? ` = ${given(name, -1)}` : ""};`),
      pick([`Integer cost = ${formula};`, `Integer cost; cost = ${formula};`, `Integer cost; cost == ${formula};`]),
      `Constraint rule = ${test()} or ${test()};`,
    ],
    ["import Base;"],
    ["import Middle;"],
  ];
  layers.forEach((lines, layer) => {
    for (let i = below(4); i > 0; i--) {
      const name = pick(names);
      const statements = [
        () => `${condition()} implies ${test()};`,
        () => `${condition()} implies ${name} = ${constant(name)};`,
        () => `if ${test()} then ${name} = ${constant(name)} else ${test()} endif;`,
        () => `${condition()} implies ${name} == ${constant(name)};`,
        () => `${name} = ${given(name, layer)};`,
        () => (layer > 0 ? `rule = ${test()} or ${test()};` : `${test()} or ${test()};`),
        () => (layer > 0 ? `${test()} implies rule = (${test()});` : `${condition()} or ${test()};`),
      ];
      lines.push(pick(statements)());
    }
    if (layer < 2 && below(3) === 0) lines.push(`freeze { ${pick([...names, "cost", "cost", "rule"])}; }`);
  });
  return {
    text: layers.map((lines, i) => `project ${["Base", "Middle", "Top"][i]} {\n  ${lines.join("\n  ")}\n}`).join("\n"),
    domains,
    computed: Object.keys(winners).filter((name) => winners[name].isFormula),
    claim: `${condition()} or ${test()}`,
    objective: "cost - hue.ordinal()",
  };
}

function references({ below, pick }) {
  const nodes = ["a", "b", "c"];
  const ends = below(2) === 0;
  const targets = [...nodes.map((name) => ({ $ref: `P::${name}` })), ...(ends ? [null] : [])];
  const node = () => pick(nodes);
  return {
    text: `compound Node { refTo(Node) next; ${ends ? "next == null or next <> null;" : ""} }
  compound Light refines Node { const Integer load = 1; } compound Heavy refines Node { const Integer load = 4; }
  def Integer weight(Node n) = 0; def Integer weight(Light n) = n.load; def Integer weight(Heavy n) = n.load + 1;
  Light a = {}; Light b = {${pick(["", " next = refBy(a) "])}}; Heavy c = {};`,
    domains: Object.fromEntries(nodes.map((name) => [`${name}.next`, targets])),
    numbers: [
      () => `weight(${node()}.next)`,
      () => `Node.allInstances()->select(n | n == refBy(${node()}))->closure(n | n.next).size()`,
      () => `Node.allInstances().asSequence()->collect(n | if n.next == refBy(a) then 2 else 1 endif).sum()`,
    ],
    flags: [
      () => `${node()}.next.next <> refBy(${node()})`,
      () => `Node.allInstances()->${pick(["isAcyclic", "isUnique"])}(n | n.next)`,
      () => `Node.allInstances()->${pick(["one", "exists", "forAll"])}(n | n.next <> n)`,
      () => `${node()}.next.isTypeOf(Heavy)`,
      () => `${node()}.next <> ${node()}.next`,
    ],
  };
}

function sets({ pick }) {
  const extra = () => `Extra::${pick(["x", "y", "z"])}`;
  const set = () =>
    pick([
      "setA",
      "setA",
      `setA.including(${extra()})`,
      `setA.excluding(${extra()})`,
      "setA.union(setFixed)",
      "setA.intersection(setFixed)",
      "(setFixed - setA)",
      "setA.symmetricDifference(setFixed)",
      "setA->reject(e | e == Extra::x)",
    ]);
  return {
    text: `enum Extra { x, y, z }; typedef Digit Integer with (Digit >= 1 and Digit <= 2);
  const setOf(Extra) setFixed = { Extra::x, Extra::y };
  setOf(Extra) setA${pick(["", "", " = {}", " = { Extra::y }"])}; setOf(Digit) setN;`,
    domains: { setA: subsets(["x", "y", "z"]), setN: subsets([1, 2]) },
    numbers: [
      () => `${set()}.size()`,
      () => `setN.${pick(["sum", "max", "product", "size"])}()`,
      () => `${set()}->collect(e | e.ordinal().mod(2)).sum()`,
      () => "setN->iterate(n; Integer t = 1 | t = t + n * n)",
    ],
    flags: [
      () => `${set()}.${pick(["includes", "excludes"])}(${extra()})`,
      () => `${set()}.${pick(["includesAll", "excludesAll"])}(setFixed)`,
      () => `${set()} <> setFixed`,
      () => `${set()}->exists(e | setN.includes(e.ordinal()))`,
      () => `${set()}.isEmpty()`,
    ],
  };
}

function lists({ below, pick }) {
  const list = () =>
    pick([
      "xs",
      "xs",
      "xs.reverse()",
      "xs.append(1)",
      "xs.prepend(2)",
      "xs->select(x | x > 0)",
      "xs->sortedBy(x | 2 - x)",
      "xs.excluding(1)",
      "xs.subSequence(1, 2)",
      "xs.asSet().asSequence()",
      "xs.union(xs)",
    ]);
  return {
    text: "typedef Small Integer with (Small >= 0 and Small <= 2); sequenceOf(Small) xs; xs.size() <= 3;",
    domains: { xs: sequences([0, 1, 2], 3) },
    numbers: [
      () => `${list()}.${pick(["size", "sum", "first", "last", "min", "avg"])}()`,
      () => `${list()}.${pick(["indexOf", "count"])}(${below(3)})`,
      () => `${list()}[${below(3)}]`,
      () => `${list()}->iterate(x; Integer t = 0 | t = 2 * t + x)`,
      () => `${list()}->${pick(["max", "min"])}(x | x.mod(2))`,
    ],
    flags: [
      () => `${list()}.hasDuplicates()`,
      () => `${list()} <> ${list()}`,
      () => `${list()}->${pick(["forAll", "exists", "one"])}(x | x <> ${below(3)})`,
      () => `${list()}->isUnique(x | x.div(2))`,
      () => `${list()}.isSubsequenceOf({ 0, 1, 2 })`,
    ],
  };
}

const CARDS = `abstract compound Card { Boolean on; }
  compound Basic refines Card { not on; }
  compound Turbo refines Card { Boolean hot = false; hot implies on; }
  def Integer watts(Card c) = 1; def Integer watts(Turbo c) = if c.hot then 5 else 3 endif;`;
const cards = [
  ...[false, true].map((on) => ({ $type: "Basic", on })),
  ...[false, true].flatMap((on) => [false, true].map((hot) => ({ $type: "Turbo", on, hot }))),
];

function subtypes({ pick }) {
  const layer = pick([
    "",
    "",
    "flag implies card = Turbo { hot = true, on = true };",
    "card.isTypeOf(Turbo) implies card.on = true;",
  ]);
  const given = pick(["", "", " = Basic { on = false }", " = Turbo { on = true }"]);
  const isLayered = layer.startsWith("flag") && given === "";
  const plain = given.includes("Turbo") || isLayered ? [{ $type: "Turbo" }] : [];
  return {
    text: `${CARDS}\n  Card card${given}; ${isLayered || !layer.startsWith("flag") ? layer : ""}`,
    domains: { card: [...cards, ...plain] },
    numbers: [() => "watts(card)"],
    flags: [
      () => `card.${pick(["isTypeOf", "isKindOf"])}(${pick(["Basic", "Turbo"])})`,
      () => "card.on",
      () => "card.asType(Turbo).hot",
      () => "Card.allInstances()->forAll(c | c.on)",
    ],
  };
}

function racks({ pick }) {
  const isSet = pick([false, true]);
  const name = isSet ? "setOfParts" : "parts";
  const valid = cards.filter(({ $type, on, hot }) => ($type === "Basic" ? !on : on || !hot));
  return {
    text: `${CARDS}\n  ${isSet ? "setOf" : "sequenceOf"}(Card) ${name}; ${name}.size() <= 2;`,
    domains: { [name]: isSet ? subsets(valid).filter(({ length }) => length <= 2) : sequences(valid, 2) },
    numbers: [
      () => `${name}.asSequence()->collect(c | watts(c)).sum()`,
      () => `${name}.selectByKind(Turbo).size()`,
      () => "Card.allInstances().size()",
    ],
    flags: [
      () => `${name}->${pick(["forAll", "exists", "one"])}(c | ${pick(["c.on", "c.isTypeOf(Basic)", "watts(c) > 3"])})`,
      () => `${name}->isUnique(c | c.on)`,
      () => `${name}.notEmpty()`,
    ],
  };
}

/** One project in which references, sets, sequences or types are open. */
export function structuredModel(random) {
  const { below, pick, some } = random;
  const { text, domains, numbers, flags } = pick([references, sets, lists, subtypes, racks])(random);
  const number = () => pick([...numbers, () => "total"])();
  const flag = () => pick([...flags, () => `${number()} ${pick(["<", ">", "<>"])} ${below(5)}`, () => "flag"])();
  const constraint = () =>
    pick([flag, () => `not (${flag()})`, () => `(${flag()}) ${pick(["or", "implies", "iff"])} (${flag()})`])();
  const total = `Integer total; total = ${pick(numbers)()} + (if flag then 1 else 0 endif);`;
  return {
    text: `project P {\n  ${text}\n  Boolean flag${pick(["", " = true"])}; ${total}\n  ${[constraint(), ...some(2, constraint)].join(";\n  ")};\n}`,
    domains: { ...domains, flag: [false, true] },
    computed: ["total"],
    claim: constraint(),
    objective: number(),
  };
}
