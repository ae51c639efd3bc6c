/** The tree of projects, features, variables and their parts, flattened into the rows that are open. */
import type { Configuration, PlainValue, VariableInfo } from "../../index.js";
import { isEditable, isMultiSelect, isWithin } from "../format.js";
import type { Row, TreeQuery, TreeWindow } from "../views.js";
import type { Choices } from "./choices.js";
import { filterFor, hasValue, isOpen } from "./filters.js";

interface Node {
  readonly id: string;
  readonly label: string;
  readonly parent?: Node;
  /** Projects and features have fixed children; those of a `structured` variable depend on its value. */
  readonly children: Node[];
  readonly kind: "project" | "plain" | "structured" | "member";
  readonly member?: PlainValue;
}

interface Line {
  readonly node: Node;
  readonly depth: number;
  readonly expanded?: boolean;
}

/** A small model starts with its projects and features open, and those variables that have few parts to choose. */
const [SMALL_MODEL, FEW_PARTS] = [200, 12];

const nodeOf = ({ path, name, type, valueOfFeature }: VariableInfo, parent: Node): Node => ({
  id: path,
  label: valueOfFeature ? "value" : name,
  parent,
  children: [],
  kind: /^(compound|set|sequence|any)$/.test(type.kind) ? "structured" : "plain",
});

export class Outline {
  private readonly tops: Node[] = [];
  private readonly fixed = new Map<string, Node>();
  private readonly openAtFirst = new Set<Node>();
  /** These two hold until the next step. */
  private readonly parts = new Map<Node, Node[]>();
  private readonly variables = new Map<string, VariableInfo>();

  constructor(
    private readonly configuration: Configuration,
    private readonly choices: Choices,
  ) {
    const variables = configuration.variables();
    const small = variables.length <= SMALL_MODEL;
    const projects = new Map(
      configuration.model.projects
        .toReversed()
        .map(({ name }): [string, Node] => [name, { id: name, label: name, children: [], kind: "project" }]),
    );
    for (const variable of variables) {
      const { path, project, feature, valueOfFeature, state, parts } = variable;
      const parent = this.fixed.get(feature?.parent ?? valueOfFeature ?? "") ?? projects.get(project)!;
      const node = nodeOf(variable, parent);
      this.fixed.set(path, node);
      this.variables.set(path, variable);
      parent.children.push(node);
      const inviting = node.kind === "plain" || (state !== "frozen" && parts <= FEW_PARTS);
      if (small ? inviting : feature && !feature.parent) this.openAtFirst.add(node);
    }
    for (const project of projects.values()) {
      if (project.children.length === 0) continue;
      // A lone project needs no row of its own.
      if (projects.size === 1) {
        for (const child of project.children) this.tops.push(Object.assign(child, { parent: undefined }));
        continue;
      }
      if (small || this.tops.length === 0) this.openAtFirst.add(project);
      this.tops.push(project);
    }
    configuration.subscribe(() => {
      this.parts.clear();
      this.variables.clear();
    });
  }

  window(query: TreeQuery): TreeWindow {
    const lines = this.lines(query);
    const start = Math.max(0, Math.min(query.start, lines.length - query.count));
    const rows = lines.slice(start, start + query.count).map(({ node, depth, expanded }): Row => {
      const { id, label, parent, kind, member } = node;
      const variable = kind === "project" ? undefined : this.variableOf(kind === "member" ? parent! : node);
      const choices = variable && kind !== "member" ? this.choices.listed(variable) : undefined;
      return { id, label, parent: parent?.id, depth, expanded, variable, member, choices };
    });
    return { total: lines.length, start, rows };
  }

  /** An annotation has the row of its owner. */
  locate(path: string, query: TreeQuery): { open: string[]; id: string; index: number } {
    const holds = ({ id }: Node): boolean => isWithin(path, id);
    let node = this.fixed.get(path) ?? [...this.fixed.values()].find(holds) ?? this.tops.find(holds);
    for (let inner = node; inner; inner = inner.kind === "structured" ? this.childrenOf(inner).find(holds) : undefined)
      node = inner;
    const open: string[] = [];
    for (let outer = node?.parent; outer; outer = outer.parent) open.push(outer.id);
    const toggled = new Map([...query.toggled, ...open.map((outer) => [outer, true] as const)]);
    const id = node?.id ?? path;
    return { open, id, index: this.lines({ ...query, toggled }).findIndex((line) => line.node.id === id) };
  }

  /** A group of alternatives is one choice. */
  openChoices(): number {
    const open = this.variableNodes()
      .map((node) => this.variableOf(node))
      .filter(isOpen);
    const keyOf = ({ path, feature }: VariableInfo): string =>
      feature?.group === "alternative" ? `${feature.groupIndex} ${feature.parent}` : path;
    return new Set(open.map(keyOf)).size;
  }

  private lines(query: TreeQuery): Line[] {
    const shown = this.matching(query);
    const lines: Line[] = [];
    const pending = this.tops.toReversed().map((node) => ({ node, depth: 0, found: !shown }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { node, depth, found } = next;
      if (!found && !shown!.has(node)) continue;
      const children = this.childrenOf(node);
      const leadsToMatch = shown?.get(node) === "above";
      const atFirst = shown ? leadsToMatch || children[0]?.kind === "member" : this.openAtFirst.has(node);
      const expanded = children.length > 0 ? (query.toggled.get(node.id) ?? atFirst) : undefined;
      lines.push({ node, depth, expanded });
      if (expanded)
        for (const child of children.toReversed())
          pending.push({ node: child, depth: depth + 1, found: !leadsToMatch });
    }
    return lines;
  }

  private variableOf({ id }: Node): VariableInfo {
    if (!this.variables.has(id)) this.variables.set(id, this.configuration.variable(id));
    return this.variables.get(id)!;
  }

  private childrenOf(node: Node): Node[] {
    if (node.kind !== "structured") return node.children;
    if (!this.parts.has(node)) this.parts.set(node, this.partsOf(node));
    return this.parts.get(node)!;
  }

  private partsOf(parent: Node): Node[] {
    const variable = this.variableOf(parent);
    if (isMultiSelect(variable) && isEditable(variable)) {
      return this.choices.listed(variable)!.map(({ label, value }) => {
        return {
          id: `${parent.id}{${JSON.stringify(value)}}`,
          label,
          parent,
          children: [],
          kind: "member",
          member: value,
        };
      });
    }
    const parts = this.configuration.variables(parent.id).filter(({ type }) => type.kind !== "constraint");
    for (const part of parts) this.variables.set(part.path, part);
    return parts.map((part) => nodeOf(part, parent));
  }

  private variableNodes(): Node[] {
    const nodes = [...this.tops];
    for (const node of nodes) for (const child of this.childrenOf(node)) nodes.push(child);
    return nodes.filter(({ kind }) => kind === "plain" || kind === "structured");
  }

  /** Nothing if all rows are wanted. */
  private matching(query: TreeQuery): Map<Node, "match" | "above"> | undefined {
    const search = query.search.trim().toLowerCase();
    if (!search && query.filter === "all") return undefined;
    const passes = filterFor(query.filter, this.configuration.conflicts);
    const byPath = /[.[]|::/.test(search);
    const isNamed = ({ id, label }: Node): boolean => (byPath ? id : label).toLowerCase().includes(search);
    const isFound = (node: Node): boolean =>
      isNamed(node) ||
      hasValue(this.variableOf(node), search) ||
      this.childrenOf(node).some((child) => child.kind === "member" && isNamed(child));
    const matches = [
      ...(query.filter === "all" ? this.tops.filter((node) => node.kind === "project" && isNamed(node)) : []),
      ...this.variableNodes().filter((node) => passes(this.variableOf(node)) && isFound(node)),
    ];
    const shown = new Map<Node, "match" | "above">();
    for (const node of matches) {
      shown.set(node, "match");
      for (let outer = node.parent; outer && shown.get(outer) !== "above"; outer = outer.parent)
        shown.set(outer, "above");
    }
    return shown;
  }
}
