/** Makes the whole graph of a subject, in its style. */
import type { PlainValue } from "../../index.js";
import type { TypeStyle } from "../api.js";
import { hexOf } from "../style.js";
import type { Part, Subject } from "../subject.js";
import { clip, isRecord, valueText, withoutProject } from "../text.js";
import {
  compoundsOf,
  filledIn,
  isOpenCompound,
  isUnused,
  linksOf,
  shows,
  type Compound,
  type Link,
} from "./compounds.js";
import { enclosingPaths, groupedBy, type Arrow, type Box, type Graph, type Row } from "./graph.js";

const LONGEST_TEXT = 36;

const isConstraint = (value: PlainValue | undefined): boolean =>
  Array.isArray(value) ? value.some(isConstraint) : isRecord(value) && "$constraint" in value;

class GraphBuilder {
  private readonly compounds: ReadonlyMap<string, Compound>;
  private readonly values: ReadonlyMap<string, PlainValue | undefined>;
  /** The involved paths, and all that hold one. */
  private readonly aroundConflicts: ReadonlySet<string>;
  /** By the path of a compound, or of a variable in a project's box. */
  private readonly boxAt = new Map<string, Box>();
  private readonly arrows: Arrow[] = [];

  constructor(private readonly subject: Subject) {
    this.compounds = compoundsOf(subject);
    this.values = new Map(subject.variables.map(({ path, value }) => [path, value]));
    this.aroundConflicts = new Set([...subject.involved].flatMap(enclosingPaths));
  }

  build(): Graph {
    const owners: [Box, readonly Part[], TypeStyle][] = [];
    const connectors = this.connectors();
    for (const compound of this.compounds.values()) {
      if (!connectors.has(compound.path)) owners.push([this.boxOf(compound), compound.slots, compound.style]);
    }
    for (const [label, variables] of groupedBy(this.subject.variables, ({ info }) => [info.project])) {
      const box: Box = { label, type: "project", shape: "box", rows: [], conflict: false, moreRows: 0, moreArrows: 0 };
      // The compounds of a project stand by themselves; arrows to them would say nothing.
      const simple = variables.filter(
        (part) => !isOpenCompound(part) && linksOf(part.path, part.value).every(({ kind }) => kind === "reference"),
      );
      for (const { path } of simple) this.boxAt.set(path, box);
      // A conflict may be about a container as a whole, such as about its size.
      const marked = variables.filter(
        ({ path, value }) => Array.isArray(value) && !this.boxAt.has(path) && this.subject.involved.has(path),
      );
      box.rows = marked.map((container) => this.rowOf(container, true));
      box.conflict = marked.length > 0;
      owners.push([box, simple, {}]);
    }
    for (const [box, slots, style] of owners) for (const slot of slots) this.addSlot(box, slot, style, connectors);
    for (const connector of connectors.values()) {
      const { from } = connector.style.connector!;
      for (const { target } of this.ends(connector, from)) this.connect(this.boxAt.get(target)!, connector);
    }
    const linked = new Set(this.arrows.flatMap(({ from, to }) => [from, to]));
    const boxes = owners.map(([box]) => box).filter((box) => box.path || box.rows.length > 0 || linked.has(box));
    return { boxes, arrows: this.arrows };
  }

  private ends({ slots }: Compound, name: string | undefined): Link[] {
    return slots.filter((slot) => slot.name === name).flatMap(({ path, value }) => linksOf(path, value));
  }

  /** A connector with a loose end stays a box, so that it is not lost. */
  private connectors(): Map<string, Compound> {
    const all = [...this.compounds.values()];
    const areBoxes = (ends: Link[]): boolean =>
      ends.length > 0 &&
      ends.every(({ target }) => this.compounds.has(target) && !this.compounds.get(target)!.style.connector);
    const referredTo = new Set(
      all
        .flatMap(({ slots, style }) => (style.connector ? [] : slots.filter((slot) => shows(style, slot))))
        .flatMap(({ path, value }) => linksOf(path, value).map(({ target }) => target)),
    );
    const whole = all.filter((compound) => {
      const { from, to } = compound.style.connector ?? {};
      const starts = from === undefined ? referredTo.has(compound.path) : areBoxes(this.ends(compound, from));
      return starts && areBoxes(this.ends(compound, to));
    });
    return new Map(whole.map((compound) => [compound.path, compound]));
  }

  private boxOf({ path, type, slots, style }: Compound): Box {
    const { shape = "box", color, label } = style;
    const tokens = slots.find(({ name }) => name === style.tokens)?.value;
    const box: Box = {
      path,
      label: this.label(label, path) || clip(withoutProject(path), LONGEST_TEXT),
      type: label === undefined && (shape === "box" || shape === "rounded") ? clip(type, LONGEST_TEXT) : undefined,
      shape,
      color: color && hexOf(color),
      tokens: typeof tokens === "number" ? tokens : undefined,
      rows: [],
      conflict: this.subject.involved.has(path),
      moreRows: 0,
      moreArrows: 0,
    };
    this.boxAt.set(path, box);
    return box;
  }

  private addSlot(box: Box, slot: Part, style: TypeStyle, connectors: ReadonlyMap<string, Compound>): void {
    const { path, name, value, info } = slot;
    const links = isOpenCompound(slot) ? [{ kind: "containment" as const, path, target: path }] : linksOf(path, value);
    const conflict =
      this.subject.involved.has(path) ||
      (this.aroundConflicts.has(path) && links.every(({ kind }) => kind === "reference"));
    if (conflict && links.length === 0) box.conflict = true;
    if (!shows(style, slot)) return void (box.conflict ||= conflict);
    const loose = links.filter((link) => !this.addLink(box, slot, link, style, connectors));
    if (links.length > 0 && !loose.some(({ kind }) => kind === "reference")) return;
    box.conflict ||= conflict;
    const isLabel = style.label?.includes(`{${name}}`) || (name === style.tokens && box.shape === "circle");
    const hasRoom = box.shape === "box" || box.shape === "rounded";
    const wanted = style.show ? style.show.includes(name) : hasRoom && !isLabel;
    const dull = isConstraint(value) || info?.type.kind === "constraint" || isUnused(slot);
    if (wanted && (conflict || !dull)) box.rows.push(this.rowOf(slot, conflict));
  }

  private rowOf({ path, name, value, info }: Part, conflict: boolean): Row {
    const given = info?.origin?.location;
    return {
      path,
      name: clip(name, LONGEST_TEXT),
      text: clip(valueText(value), LONGEST_TEXT),
      state: this.subject.options.product ? undefined : info?.state,
      usual: value === undefined || (!!given && given.file === info.location.file && given.line === info.location.line),
      conflict,
    };
  }

  /** Returns whether the link's target is part of the graph. */
  private addLink(
    box: Box,
    slot: Part,
    link: Link,
    style: TypeStyle,
    connectors: ReadonlyMap<string, Compound>,
  ): boolean {
    const { kind, path, target } = link;
    const connector = connectors.get(target);
    if (connector && connector.style.connector!.from === undefined) this.connect(box, connector);
    if (connector) return true;
    const holder = (kind === "reference" ? enclosingPaths(target) : [target]).find((outer) => this.boxAt.has(outer));
    if (holder === undefined) return false;
    const other = this.boxAt.get(holder)!;
    const { label, reverse } = style.arrows?.[slot.name] ?? {};
    const ordered = kind === "reference" && slot.info?.type.kind === "sequence" && slot.info.parts > 1;
    const name = slot.name + (ordered ? path.slice(slot.path.length) : "");
    const row =
      other.path === target ? "" : ` → ${target.slice(other.path ? other.path.length + 1 : other.label.length + 2)}`;
    this.arrows.push({
      kind: reverse ? "reference" : kind,
      path,
      from: reverse ? other : box,
      to: reverse ? box : other,
      label: label === undefined ? clip(name + row, LONGEST_TEXT) : this.label(label, box.path!),
      conflict: this.subject.involved.has(path) || this.subject.involved.has(slot.path),
    });
    return true;
  }

  private connect(from: Box, connector: Compound): void {
    const { path, style } = connector;
    for (const { target } of this.ends(connector, style.connector!.to)) {
      this.arrows.push({
        kind: "connector",
        path,
        from,
        to: this.boxAt.get(target)!,
        label: this.label(style.label ?? "{$name}", path),
        color: style.color && hexOf(style.color),
        conflict: this.aroundConflicts.has(path),
      });
    }
  }

  private label(written: string | undefined, owner: string): string {
    return clip(
      filledIn(written ?? "", owner, (path) => this.valueAt(path)),
      LONGEST_TEXT,
    );
  }

  private valueAt(path: string): PlainValue | undefined {
    const variable = enclosingPaths(path).find((outer) => this.values.has(outer)) ?? path;
    const steps = path.slice(variable.length).match(/[^.[\]]+/g) ?? [];
    let value = this.values.get(variable);
    for (const step of steps)
      value = Array.isArray(value) ? value[Number(step)] : isRecord(value) ? value[step] : undefined;
    return value;
  }
}

export const graphOf = (subject: Subject): Graph => new GraphBuilder(subject).build();
