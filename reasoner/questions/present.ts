/**
 * The completions of the present values: whether there are any, and which values they all have. Only what the cells
 * without a value bear on is encoded, in regions, so that a decision costs the encoding of one region and not of all.
 */
import { baseOf, CONSTRAINT, innermostElementOf } from "../../model/types.js";
import { Evaluation } from "../evaluation/evaluation.js";
import { lockOf } from "../resolution/freezing.js";
import type { ChangeLog } from "../resolution/resolution.js";
import type { Cell } from "../state/cell.js";
import { compareCells } from "../state/cell.js";
import { allCells } from "../state/inventory.js";
import { Instance } from "../state/values.js";
import { Confirmation } from "./confirmation.js";
import type { Inquiry } from "./inquiry.js";
import type { Reasoner } from "./reasoner.js";

/** Independent cells share a region up to this many, since each has a cost of its own. */
const SEEDS_PER_REGION = 24;

interface Region {
  readonly inquiry: Inquiry;
  /** The variables that it encodes, and those that it takes as constants. */
  readonly roots: ReadonlySet<Cell>;
  readonly given: ReadonlySet<Cell>;
}

export class Present {
  private readonly regions = new Set<Region>();
  private readonly owners = new Map<Cell, Region>();
  private readonly readers = new Map<Cell, Set<Region>>();
  /** The cells that may be open and are in no region. */
  private readonly pending = new Set<Cell>();
  private log: ChangeLog | undefined;
  /** Without defaults and assignments, the completions of the present values are all products. */
  readonly isPlain: boolean;
  private readonly evaluation: Evaluation;

  /** With `once` it does not follow later changes. */
  constructor(
    private readonly reasoner: Reasoner,
    private readonly once = false,
  ) {
    const { store } = reasoner.resolution;
    this.evaluation = new Evaluation(store);
    const isBare = [...store.roots.keys()].every(
      ({ default: given, constant, type }) =>
        (!given || constant) && /^(boolean|enum|integer|real|string)$/.test(baseOf(type).kind),
    );
    this.isPlain =
      isBare &&
      [...reasoner.resolution.constraints].every((rule) => rule.phase === "check") &&
      store.model.projects.every(({ statements }) =>
        statements.every(({ expression }) => expression.kind !== "assign"),
      );
  }

  /** Brings the regions up to date, and gives their inquiries. */
  inquiries(): Inquiry[] {
    const { reasoner, pending } = this;
    if (this.isPlain) return [reasoner.inquiry()];
    reasoner.resolution.check();
    this.noteChanges();
    for (const cell of pending) if (!this.isSeed(cell)) pending.delete(cell);
    const queue = [...pending].sort(compareCells);
    for (let i = 0; pending.size > 0; i += SEEDS_PER_REGION) {
      const seeds = (i < queue.length ? queue.slice(i, i + SEEDS_PER_REGION) : [...pending]).filter((cell) =>
        pending.has(cell),
      );
      if (seeds.length > 0) this.build(seeds);
    }
    return [...this.regions].map(({ inquiry }) => inquiry);
  }

  private readonly isOpen = (cell: Cell): boolean => {
    const origin = cell.latest?.origin;
    if (cell.decision !== undefined || cell.kind === "annotation" || (origin && origin.kind !== "declaration"))
      return false;
    const type = this.evaluation.typeOf(cell);
    if (!type || baseOf(innermostElementOf(type)) === CONSTRAINT) return false;
    for (let part: Cell | undefined = cell.parent; part; part = part.parent)
      if (part.kind === "annotation" || this.evaluation.read(part) === null) return false;
    return !lockOf(cell, this.evaluation);
  };

  /** An open cell that nothing reads can take any value, unless its type sees to that. */
  private isSeed(cell: Cell): boolean {
    if (!this.isOpen(cell)) return false;
    const type = baseOf(this.evaluation.typeOf(cell)!);
    const isNarrow =
      (type.kind === "enum" && type.literals.size === 1) || (type.kind === "compound" && type.refinements.length > 0);
    return isNarrow || !!cell.readers?.runs.some(({ discarded }) => !discarded);
  }

  private noteChanges(): void {
    const { log, pending } = this;
    if (!log) {
      for (const cell of allCells(this.evaluation))
        if (!cell.latest?.origin || cell.latest.origin.kind === "declaration") pending.add(cell);
      if (!this.once) this.log = this.reasoner.resolution.startLog();
      return;
    }
    const isChanged = log.cells.size + log.rules.size > 0;
    for (const region of isChanged ? this.regions : [])
      if (region.inquiry.space.encoder.seesAllCells) this.drop(region);
    for (const cell of log.cells) {
      for (const region of [this.owners.get(cell.root), ...(this.readers.get(cell.root) ?? [])])
        if (region) this.drop(region);
      // An annotation can say what is frozen, and a new compound has slots that nothing has written.
      const isWide = cell.kind === "annotation" || cell.latest?.content instanceof Instance || cell.decision === null;
      for (const part of isWide ? allCells(this.evaluation, [cell.kind === "annotation" ? cell.root : cell]) : [cell])
        pending.add(part);
    }
    for (const rule of log.rules) {
      for (const read of rule.withdrawn ? [] : rule.runs.flatMap(({ reads }) => reads)) {
        const owner = this.owners.get(read.root);
        if (owner && !owner.inquiry.space.encoder.knowledge.slice.rules.has(rule)) this.drop(owner);
        if (!this.owners.has(read.root)) pending.add(read);
      }
    }
    log.cells.clear();
    log.rules.clear();
  }

  private drop(region: Region): Cell[] {
    if (!this.regions.delete(region)) return [];
    for (const root of region.roots) this.owners.delete(root);
    for (const root of region.given) this.readers.get(root)!.delete(region);
    const seeds = [...allCells(this.evaluation, region.roots)].filter((cell) => this.isSeed(cell));
    for (const cell of seeds) this.pending.add(cell);
    return seeds;
  }

  /** A region that meets another one takes it over. */
  private build(first: readonly Cell[]): void {
    const { reasoner, isOpen, owners, readers } = this;
    for (let seeds = first, hasAll = false; ;) {
      const inquiry = reasoner.ask({ present: { seeds, isOpen } }, (one) => {
        // A length that the constraints demand has to be encoded, or nothing could be said of the elements.
        for (const part of one.space.parts)
          if (
            part.beyond.length > 0 &&
            !one.spoiled.has(part) &&
            !one.search.allows(part.beyond.map(({ literal }) => literal ^ 1))
          )
            new Confirmation(one, [part]).none([]);
        return one;
      });
      const { encoder, jobs } = inquiry.space;
      const { roots } = encoder.knowledge.slice;
      const given = new Set(jobs.flatMap(({ constants = [] }) => constants.map(({ root }) => root)));
      const met = new Set([
        ...[...roots, ...given].flatMap((root) => owners.get(root) ?? []),
        ...[...roots].flatMap((root) => [...(readers.get(root) ?? [])]),
      ]);
      const more = [...(encoder.seesAllCells ? this.regions : met)].flatMap((region) => this.drop(region));
      if (encoder.seesAllCells && !hasAll) {
        // Open structure anywhere may come to hold what is looked for.
        const isStructure = (cell: Cell): boolean =>
          /compound|collection/.test(baseOf(this.evaluation.typeOf(cell)!).kind);
        more.push(
          ...this.pending,
          ...[...allCells(this.evaluation)].filter((cell) => isOpen(cell) && isStructure(cell)),
        );
        hasAll = true;
      }
      const added = more.filter(({ root }) => !roots.has(root));
      if (added.length > 0) {
        seeds = [...new Set([...seeds, ...more])];
        continue;
      }
      const region = { inquiry, roots, given };
      this.regions.add(region);
      for (const root of roots) owners.set(root, region);
      for (const root of given) readers.set(root, (readers.get(root) ?? new Set<Region>()).add(region));
      for (const cell of [...seeds, ...more, ...encoder.places.map((place) => place.cell)]) this.pending.delete(cell);
      return;
    }
  }
}
