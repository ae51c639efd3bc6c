/**
 * Unfolds a feature tree: imported models are put in where they are referred to, and a feature with a cardinality gets
 * its copies. The result is the list of features that a configuration decides about.
 */
import { beyondLimit } from "../../../model/limits.js";
import type { Span } from "../../../model/source.js";
import { didYouMean } from "../../../model/suggestion.js";
import type { ExpansionInput } from "../format.js";
import type { Cardinality, FeatureModel, FeatureNode, Group } from "./feature-model.js";
import type { Occurrence, Region } from "./occurrence.js";
import { nameAt } from "./syntax-shorthands.js";

/** A model file in one place of the tree. Its names get the prefix, and its constraints hold if its root is selected. */
interface Unit {
  readonly model: FeatureModel;
  readonly prefix: string;
  readonly importer?: Unit;
  rootName?: string;
}

/** The copies that constraints ask for, by the place of the feature's name. */
export type Demand = ReadonlyMap<Span, number>;

interface Allowance {
  readonly copies: (cardinality: Cardinality, place: Span) => number;
  /** There is no smaller one to fall back on. */
  readonly last?: boolean;
}

const DEFAULT_SCOPE = 4;
/** `[n..*]` gets at least this many copies more than it needs. */
const SPARE_COPIES = 3;
/** The copies may take up this share of the limit on variables. */
const SHARE_OF_COPIES = 1 / 60;

class TooManyCopies extends Error {}

function findNode(root: FeatureNode, name: string): FeatureNode | undefined {
  const pending = [root];
  for (const node of pending) {
    if (node.name.text === name) return node;
    for (const group of node.groups) for (const child of group.children) pending.push(child);
  }
  return undefined;
}

export class Expansion {
  readonly top: Region = { features: new Map(), copied: [] };
  /** Parents come before their children. */
  readonly occurrences: Occurrence[] = [];
  readonly units = new Map<string, Unit>();
  private readonly pending: (() => void)[] = [];
  private featuresInCopies = 0;

  constructor(
    model: FeatureModel,
    private readonly input: ExpansionInput,
    private readonly allowance: Allowance,
  ) {
    const unit = this.enter({ model, prefix: "" });
    if (!model.flat) this.add(model.root, unit, this.top, undefined, "mandatory");
    else for (const node of model.root.groups[0]?.children ?? []) this.add(node, unit, this.top, undefined, "optional");
    while (this.pending.length > 0) this.pending.pop()!();
  }

  private enter(unit: Unit): Unit {
    if (this.units.has(unit.prefix)) return this.units.get(unit.prefix)!;
    this.units.set(unit.prefix, unit);
    unit.model.imports.forEach(this.input.imported);
    return unit;
  }

  /** Follows `alias.Feature` into the imported model. */
  private resolve(node: FeatureNode, unit: Unit): [FeatureNode, Unit] | undefined {
    const { text, span } = node.name;
    if (node.path.length === 1) return [node, unit];
    const wanted = unit.model.imports.find(({ alias }) => text.startsWith(`${alias}.`));
    const hint = didYouMean(
      node.path[0],
      unit.model.imports.map(({ alias }) => alias),
    );
    if (!wanted)
      return this.fail(
        "unknown-import",
        `no import is called '${node.path[0]}'${hint}; a name with a dot needs double quotes`,
        span,
      );
    const model = this.input.imported(wanted);
    if (!model) return undefined;
    let depth = 0;
    for (let outer: Unit | undefined = unit; outer; outer = outer.importer, depth++) {
      if (outer.model === model) return this.fail("self-import", "this model would contain itself", span);
    }
    if (depth >= this.input.limits.importDepth)
      return this.fail("limit", beyondLimit("this chain of imports", this.input.limits, "importDepth"), span);
    const name = text.slice(wanted.alias.length + 1);
    const found = findNode(model.root, name);
    if (!found)
      return this.fail(
        "unknown-name",
        `'${wanted.alias}' has no feature '${name}'${didYouMean(name, [model.root.name.text])}`,
        span,
      );
    const inner = this.enter({ model, prefix: `${unit.prefix}${wanted.alias}.`, importer: unit });
    inner.rootName ??= inner.prefix + name;
    if (node.groups.length > 0)
      this.fail("syntax", "an imported feature gets its groups from its own file", node.groups[0].span);
    return this.resolve(
      {
        ...found,
        cardinality: node.cardinality ?? found.cardinality,
        attributes: new Map([...found.attributes, ...node.attributes]),
      },
      inner,
    );
  }

  private add(
    written: FeatureNode,
    from: Unit,
    region: Region,
    parent: Occurrence | undefined,
    kind: Group["kind"],
  ): Occurrence | undefined {
    const resolved = this.resolve(written, from);
    if (!resolved) return undefined;
    const [node, unit] = resolved;
    const name = unit.prefix + node.name.text;
    const optional = kind === "mandatory" && !!parent && node.cardinality?.low === 0;
    const placed = region.copy ? `${region.copy.name}.${name}` : name;
    const occurrence = this.record({
      name: placed,
      reference: nameAt(placed, node.name.span),
      node,
      parent,
      kind: optional ? "optional" : kind,
      region,
      prefix: unit.prefix,
      groups: [],
    });
    if (!occurrence) return undefined;
    if (region.copy) this.countCopy();
    region.features.set(name, occurrence);
    if (node.cardinality && node.cardinality.high > 1) this.addCopies(occurrence, name, unit, region);
    else this.addGroups(occurrence, unit, region);
    return occurrence;
  }

  private addCopies(original: Occurrence, name: string, unit: Unit, outer: Region): void {
    const { node } = original;
    const { low, high } = node.cardinality!;
    const { limits } = this.input;
    if ((high === Infinity ? low + SPARE_COPIES : high) > limits.featureCardinality)
      return this.fail("limit", beyondLimit("this cardinality", limits, "featureCardinality"), node.name.span);
    const count = this.allowance.copies(node.cardinality!, node.name.span);
    outer.copied.push(original);
    original.copies = [];
    for (let number = 1; number <= count; number++) {
      const kind = number <= Math.max(low, 1) ? "mandatory" : "optional";
      const region: Region = { outer, features: new Map(), copied: [] };
      const { prefix } = unit;
      const numbered = `${original.name}[${number}]`;
      const reference = nameAt(numbered, node.name.span);
      const copy = this.record({ name: numbered, reference, node, parent: original, kind, region, prefix, groups: [] });
      if (!copy) return;
      this.countCopy();
      if (number === count && count < high) copy.cutOff = count;
      region.copy = copy;
      region.features.set(name, copy);
      original.copies.push(region);
      this.addGroups(copy, unit, region);
    }
  }

  private addGroups(parent: Occurrence, unit: Unit, region: Region): void {
    if (parent.node.groups.length === 0) return;
    const work = parent.node.groups.flatMap((group, groupIndex) => {
      const members: Occurrence[] = [];
      parent.groups.push({ group, members });
      if (group.children.length === 0)
        this.fail("syntax", "this group has no features; indent them under it", group.span);
      return group.children.map((child) => (): void => {
        const member = this.add(child, unit, region, parent, group.kind);
        if (member) members.push(Object.assign(member, { groupIndex }));
      });
    });
    for (const step of work.reverse()) this.pending.push(step);
  }

  private countCopy(): void {
    if (++this.featuresInCopies > this.input.limits.variables * SHARE_OF_COPIES && !this.allowance.last)
      throw new TooManyCopies();
  }

  private record(occurrence: Occurrence): Occurrence | undefined {
    const { limits } = this.input;
    if (this.occurrences.push(occurrence) <= limits.variables / 2) return occurrence;
    this.pending.length = 0;
    return this.fail(
      "limit",
      beyondLimit("the size of the feature tree", limits, "variables"),
      occurrence.node.name.span,
    );
  }

  private fail(code: string, message: string, span: Span): undefined {
    this.input.diagnostics.error(code, message, span);
  }
}

/** From the most copies to the fewest: first the scope gives way, and only then what the cardinalities need anyway. */
function* allowances({ limits, scope = DEFAULT_SCOPE }: ExpansionInput, demand: Demand): Generator<Allowance> {
  const halving = (from: number): number[] => (from > 1 ? [from, ...halving(Math.ceil(from / 2))] : [1]);
  const usual = ({ low, high }: Cardinality): number => (high === Infinity ? low + SPARE_COPIES : high);
  const widest = Math.min(Math.max(scope, ...demand.values()), limits.featureCardinality);
  for (const most of halving(widest).slice(0, -1)) {
    const wanted = (span: Span): number => Math.min(most, Math.max(scope, demand.get(span) ?? 0));
    yield { copies: (range, span) => Math.min(range.high, Math.max(usual(range), wanted(span))) };
  }
  for (const most of halving(limits.featureCardinality))
    yield { copies: (range) => Math.min(usual(range), Math.max(range.low, most)), last: most === 1 };
}

/** Nested cardinalities multiply, so where the tree would grow too large, each feature gets fewer copies. */
export function expand(model: FeatureModel, input: ExpansionInput, demand: Demand): Expansion {
  const tries = allowances(input, demand);
  for (;;) {
    try {
      return new Expansion(model, input, tries.next().value as Allowance);
    } catch (error) {
      if (!(error instanceof TooManyCopies)) throw error;
    }
  }
}
