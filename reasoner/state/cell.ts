/**
 * A cell is a place that can hold a value: a variable, a slot, an element or an annotation. Cells are made on first
 * mention and never replaced, so a path always means the same cell, whatever values surround it.
 */
import type { Variable } from "../../model/declarations.js";
import type { Run } from "./rule.js";
import { compareTimes, type Time } from "./time.js";
import { Reference, Undefined, type Value } from "./values.js";
import type { Version } from "./version.js";

/** The runs that depend on a cell. Discarded ones are swept out whenever the list has doubled. */
export class Observers {
  runs: Run[];
  private sweepAt = 8;

  constructor(first: Run) {
    this.runs = [first];
  }

  /** Returns false if the run was already there. */
  add(run: Run): boolean {
    if (this.runs[this.runs.length - 1] === run) return false;
    if (this.runs.length >= this.sweepAt) {
      this.runs = this.runs.filter((other) => !other.discarded);
      this.sweepAt = 2 * this.runs.length + 8;
    }
    if (this.runs.length < 4) this.runs = this.runs.concat(run);
    else this.runs.push(run);
    return true;
  }
}

const NO_VERSIONS: readonly Version[] = [];

export class Cell {
  readonly depth: number;
  /** The project-level variable that this cell is, or is part of. */
  readonly root: Cell;
  /** In order of time. */
  history = NO_VERSIONS;
  readers: Observers | undefined;
  writers: Observers | undefined;
  /** A decided value; for a compound or container only its type or length, since its parts are decided one by one. */
  decision: Value | undefined;
  /** Orders the decisions by age. */
  decidedAt = 0;
  /** The number of decided cells among its slots and elements, at any depth. */
  decisionsInside = 0;
  private children: Map<string | number, Cell> | undefined;
  private ownReference: Reference | undefined;

  constructor(
    readonly kind: "variable" | "slot" | "element" | "annotation",
    /** A name, or a position among the elements or among the model's variables. */
    readonly key: string | number,
    readonly variable: Variable,
    readonly parent?: Cell,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.root = parent?.root ?? this;
  }

  slot(name: string): Cell {
    return this.child("slot", name, name);
  }

  element(index: number): Cell {
    return this.child("element", index, index);
  }

  annotation(name: string): Cell {
    return this.child("annotation", name, `@${name}`);
  }

  /** Every slot, element and annotation that has been mentioned, whether the present value has it or not. */
  get parts(): Iterable<Cell> {
    return this.children?.values() ?? [];
  }

  /** This cell or, for an element, the container that has a name. */
  get named(): Cell {
    return this.kind === "element" ? this.parent!.named : this;
  }

  get name(): string {
    const { parent, key, variable } = this.named;
    return parent ? String(key) : variable.name;
  }

  get path(): string {
    if (!this.parent) return `${this.variable.project.name}::${this.variable.name}`;
    return this.kind === "element" ? `${this.parent.path}[${this.key}]` : `${this.parent.path}.${this.key}`;
  }

  /** Unlike a path, this cannot be mistaken for another cell's, whatever the names. */
  get id(): string {
    return this.parent ? `${this.parent.id}${this.kind[0]}${JSON.stringify(this.key)}` : String(this.key);
  }

  get reference(): Reference {
    return (this.ownReference ??= new Reference(this));
  }

  get missing(): Undefined {
    return new Undefined("missing", "has no value", this);
  }

  get latest(): Version | undefined {
    return this.history[this.history.length - 1];
  }

  versionAt(time: Time): Version | undefined {
    for (let i = this.history.length - 1; i >= 0; i--) {
      if (compareTimes(this.history[i].time, time) <= 0) return this.history[i];
    }
    return undefined;
  }

  isWithin(other: Cell): boolean {
    return this === other || (this.depth > other.depth && this.parent!.isWithin(other));
  }

  private child(kind: Cell["kind"], key: string | number, entry: string | number): Cell {
    this.children ??= new Map();
    let child = this.children.get(entry);
    if (!child) this.children.set(entry, (child = new Cell(kind, key, this.variable, this)));
    return child;
  }
}

/** A fixed order of all cells: variables as declared, and each cell before its parts. */
export function compareCells(a: Cell, b: Cell): number {
  if (a === b) return 0;
  if (a.root !== b.root) return (a.root.key as number) - (b.root.key as number);
  if (a.depth > b.depth) return compareCells(a.parent!, b) || 1;
  if (a.depth < b.depth) return compareCells(a, b.parent!) || -1;
  if (a.parent !== b.parent) return compareCells(a.parent!, b.parent!);
  return (a.kind === b.kind ? a.key < b.key : a.kind > b.kind) ? -1 : 1;
}
