/** Holds every question against the resolver, which is simply run on every way to decide, or leave alone, each choice. */
import assert from "node:assert/strict";
import { baseOf } from "../../model/types.js";
import { valuesIn } from "../../reasoner/configuration/changes.js";
import { findingsOf } from "../../reasoner/conflicts/findings.js";
import { applyEdits, editsFor, revertEdits } from "../../reasoner/resolution/decisions.js";
import { lockOf } from "../../reasoner/resolution/freezing.js";
import { Resolution } from "../../reasoner/resolution/resolution.js";
import { allCells } from "../../reasoner/state/inventory.js";
import { findCell } from "../../reasoner/state/paths.js";
import { fromPlain } from "../../reasoner/state/plain-values.js";
import { createEngine } from "../../src/index.js";
import { loadedModels } from "../../src/model.js";

const engine = createEngine();
const json = JSON.stringify;

/** The names of sets start with "set" in these models, so that their members can be sorted. */
const canonical = (values) =>
  json(values, (name, value) => (/(^|::)set/.test(name) && Array.isArray(value) ? value.map(json).sort() : value));
const same = (actual, expected, what) =>
  assert.equal(json(actual), json(expected), `${what}: ${json(actual)}, expected ${json(expected)}`);

class Resolver {
  constructor(model, spec) {
    Object.assign(this, spec);
    this.resolution = new Resolution(loadedModels.get(model).checked, engine.limits);
    this.plain = engine.configure(model, { reason: false });
  }

  cell = (path) => findCell(path, this.resolution.settle());
  isLocked = (path) => !!lockOf(this.cell(path), this.resolution.settle());
  hasValue = (cell) =>
    cell.decision !== undefined || (!!cell.latest?.origin && cell.latest.origin.kind !== "declaration");

  with(decisions, read) {
    const { resolution } = this;
    const edits = decisions.flatMap(({ path, value }) => {
      const [cell, evaluation] = [this.cell(path), resolution.settle()];
      return applyEdits(
        editsFor(cell, fromPlain(value, evaluation.typeOf(cell), path, evaluation), resolution),
        resolution,
      );
    });
    const result = read(resolution.settle());
    revertEdits(edits, resolution);
    return result;
  }

  /** The values, if the decisions give a product. */
  product(decisions) {
    return this.with(decisions, (evaluation) => {
      const isChoice = (cell) =>
        !lockOf(cell, evaluation) &&
        !this.computed.includes(cell.root.name) &&
        baseOf(evaluation.typeOf(cell)).kind !== "constraint";
      const isValid =
        findingsOf(this.resolution).length === 0 &&
        [...allCells(evaluation)].every((cell) => this.hasValue(cell) || !isChoice(cell));
      return isValid ? valuesIn(evaluation) : undefined;
    });
  }

  products(given, paths) {
    const ways = paths.reduce(
      (all, path) => all.flatMap((some) => [some, ...this.domains[path].map((value) => [...some, { path, value }])]),
      [given],
    );
    return ways.flatMap((decisions) =>
      ((values) => (values ? [{ decisions, values, key: canonical(values) }] : []))(this.product(decisions)),
    );
  }

  evaluate(expression, decisions) {
    this.plain.apply(this.plain.decisions.map(({ path }) => ({ path, retract: true })));
    this.plain.apply(decisions);
    return this.plain.evaluate(expression);
  }
}

/** The entries of `options` that a whole value stands for. */
function optionsFor(path, value) {
  if (Array.isArray(value))
    return /(^|\.)set/.test(path) && !value[0]?.$type && !/setOfParts/.test(path)
      ? value.map(($member) => ({ $member }))
      : [{ $length: value.length }];
  return [value?.$type ? { $type: value.$type } : value];
}

function checkOptions(open, resolver, products, choices) {
  const configuration = open();
  for (const path of choices) {
    const decided = products.flatMap(({ decisions }) => decisions.filter((one) => one.path === path));
    const expected = new Set(decided.flatMap(({ value }) => optionsFor(path, value)).map((option) => json(option)));
    const options = configuration.options(path);
    same(
      options.map((option) => json(option?.$member === undefined ? option : { $member: option.$member })).sort(),
      [...expected].sort(),
      `options of ${path}`,
    );
    for (const { $member, required } of options.filter((option) => option?.$member !== undefined))
      same(
        required,
        decided.every(({ value }) => value.some((member) => json(member) === json($member))),
        `whether ${path} needs ${json($member)}`,
      );
    for (const value of resolver.domains[path].filter((_, i, { length }) => length < 5 || i % 4 === 1)) {
      if (/"\$type"/.test(json(value)) && Object.keys(value).length === 1) continue;
      const { outcome, causes } = configuration.whyNot(path, value);
      const isPossible = decided.some((one) => one.value === value);
      if (isPossible || !/"\$type"/.test(json(value)))
        same(outcome, isPossible ? "possible" : "impossible", `whyNot ${path} = ${json(value)}`);
      assert.equal(causes.length > 0, outcome !== "possible", `causes for ${path} = ${json(value)}`);
    }
  }
}

function checkProducts(open, resolver, products, given, { claim, objective }) {
  const distinct = [...new Map(products.map((product) => [product.key, product])).values()];
  const keys = distinct.map(({ key }) => key).sort();
  const isProduct = ({ decisions, values }, what) => {
    same(canonical(resolver.product([...given, ...decisions])), canonical(values), what);
    assert.ok(keys.includes(canonical(values)), `${what} is not among the products`);
  };
  const configuration = open();
  const listing = configuration.solutions();
  const listed = [];
  let step;
  while (!(step = listing.next()).done) listed.push(step.value);
  same([step.value, ...listed.map(({ values }) => canonical(values)).sort()], ["exhausted", ...keys], "solutions");
  for (const product of listed.slice(0, 5)) isProduct(product, "a solution");

  const count = configuration.count({ shares: true });
  same([count.outcome, Number(count.products)], ["exact", keys.length], "count");
  for (const { path, value, products: share } of count.shares.filter(
    (one) => typeof one.value !== "object" && !/[.[]/.test(one.path),
  ))
    same(Number(share), distinct.filter(({ values }) => values[path] === value).length, `share of ${path} = ${value}`);
  same(configuration.analyze({ redundant: false }).satisfiable, keys.length > 0 ? "yes" : "no", "satisfiable");
  for (const product of configuration.sample({ random: 2, seed: 1 }).products) isProduct(product, "a sample");

  const proof = configuration.prove(claim);
  same(
    proof.outcome,
    distinct.every(({ decisions }) => resolver.evaluate(claim, decisions) === true) ? "holds" : "counterexample",
    `proof of ${claim}`,
  );
  if (proof.product) isProduct(proof.product, "the counterexample");
  const costs = distinct
    .map(({ decisions }) => resolver.evaluate(objective, decisions))
    .filter((cost) => typeof cost === "number");
  if (costs.length > 0) {
    same(
      configuration.bounds(objective),
      { outcome: "exact", lowest: Math.min(...costs), highest: Math.max(...costs) },
      `bounds of ${objective}`,
    );
    const { outcome, objectives, product } = configuration.optimize([{ maximize: objective }]);
    same([outcome, objectives], ["optimal", [Math.max(...costs)]], `optimum of ${objective}`);
    isProduct(product, "the optimum");
  }

  const { outcome, decisions } = configuration.complete();
  same(outcome, keys.length > 0 ? "completed" : "impossible", "complete");
  if (decisions) isProduct({ decisions, values: configuration.values() }, "the completion");
}

function checkPresent(open, resolver, given, choices) {
  const [unset, isFalse] = resolver.with(given, () => [
    choices.filter((path) => !resolver.hasValue(resolver.cell(path))),
    findingsOf(resolver.resolution).length > 0,
  ]);
  const completions = resolver.products(given, unset);
  const configuration = open();
  const { conflicts } = configuration;
  const isImplied = configuration.variables().some(({ state }) => state === "implied");
  if (completions.length === 0) assert.ok(conflicts.length > 0, "no completion, but no conflict");
  else if (!isFalse && !isImplied)
    same(
      conflicts.map(({ message }) => message),
      [],
      "conflicts",
    );
  for (const path of completions.length > 0 ? unset : []) {
    const values = new Set(
      completions.map(({ decisions }) => canonical({ [path.replace(/.*\./, "")]: resolver.evaluate(path, decisions) })),
    );
    const { state, value } = configuration.variable(path);
    if (
      typeof resolver.domains[path][0] !== "object" ||
      (state === "implied" && !/\$type|\$undefined/.test(json(value)))
    )
      same(
        value === undefined ? undefined : canonical({ [path.replace(/.*\./, "")]: value }),
        values.size === 1 ? [...values][0] : undefined,
        `the implied value of ${path}`,
      );
    if (state === "implied") assert.ok(configuration.why(path).causes.length > 0, `no reason for ${path}`);
  }
  if (conflicts.length === 0) return;
  const repairs = configuration.repairs({ most: 4 });
  for (const { changes } of repairs) {
    const repaired = open();
    repaired.apply(changes);
    same(repaired.conflicts.length, 0, `conflicts after the repair ${json(changes)}`);
  }
  const single = [...choices, ...given.map(({ path }) => path)]
    .flatMap((path) => resolver.domains[path].slice(0, 6).map((value) => ({ path, value })))
    .find((change) => {
      const trial = open();
      trial.apply([change]);
      return trial.conflicts.length === 0;
    });
  if (single && typeof single.value !== "object")
    same(repairs[0]?.changes.length, 1, `the size of the first repair, where ${json(single)} will do`);
  if (single) assert.ok(repairs.length > 0, `no repair, where ${json(single)} will do`);
}

function checkChoose(open, resolver, given, choices, { pick }) {
  const path = pick(choices);
  const value = pick(resolver.domains[path]);
  const others = Object.keys(resolver.domains).filter(
    (one) => one !== path && !resolver.computed.includes(one) && !resolver.isLocked(one),
  );
  const works = (kept) =>
    resolver.products(
      [...kept, { path, value }],
      others.filter((one) => !kept.some((decision) => decision.path === one)),
    ).length > 0;
  if (given.length === 0 || typeof value === "object" || !works([])) return;
  const retracted = open()
    .choose(path, value)
    .map((decision) => decision.path.split("::")[1]);
  const ways = [[], ...given.map((one) => [one]), given].filter((dropped) =>
    works(given.filter((one) => !dropped.includes(one))),
  );
  same(
    retracted,
    ways[0].map((one) => one.path),
    `what choosing ${path} = ${json(value)} retracts`,
  );
}

/** `spec` has the model's `text`, the `domains` of its choices, the names that are `computed`, a `claim` and an `objective`. */
export function checkAgainstResolver(spec, random) {
  const model = engine.load({ "m.ivml": spec.text });
  const resolver = new Resolver(model, spec);
  const free = Object.keys(spec.domains).filter((path) => !spec.computed.includes(path) && !resolver.isLocked(path));
  const simple = free.filter((path) => !/\$type/.test(json(spec.domains[path])));
  const given = [...new Set(simple.length > 0 ? random.some(2, () => random.pick(simple)) : [])].map((path) => ({
    path,
    value: random.pick(spec.domains[path]),
  }));
  const choices = free.filter((path) => !given.some((one) => one.path === path));
  const open = () => {
    const configuration = engine.configure(model);
    for (const decision of given) configuration.apply([decision]);
    return configuration;
  };
  try {
    const products = resolver.products(given, choices);
    checkProducts(open, resolver, products, given, spec);
    // Without any product, the parts that are not to blame keep their options.
    if (products.length > 0) checkOptions(open, resolver, products, choices);
    checkPresent(open, resolver, given, choices);
    if (choices.length > 0 && products.length > 0) checkChoose(open, resolver, given, choices, random);
  } catch (error) {
    throw new Error(`${error.message}\nafter ${json(given)} in\n${spec.text}`, { cause: error });
  }
}
