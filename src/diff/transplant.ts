/**
 * A transplant is an expression of one model, rewritten to speak of the counterparts in the other. What has no
 * counterpart is replaced by the value that it is given, and an assignment becomes the comparison of its two sides.
 */
import type { Declaration, Operation, Project, Variable } from "../../model/declarations.js";
import type { Expression } from "../../model/expression.js";
import { BOOLEAN, EnumLiteral, targetOf } from "../../model/types.js";
import type { Counterparts } from "./counterparts.js";
import { Doubt } from "./doubt.js";
import { applied, constant, equal } from "./formulas.js";
import { holdsConstraints, isNamedValue } from "./survey.js";

export class Transplant {
  private readonly copies = new Map<object, unknown>();
  private readonly accumulators = new Set<unknown>();
  private readonly inlining = new Set<Variable>();

  /** `standIn` gives the value of a variable without a counterpart, as an expression of the variable's own model. */
  constructor(
    private readonly counterparts: Counterparts,
    private readonly into: Project,
    private readonly standIn: (variable: Variable) => Expression,
  ) {}

  /** Throws a Doubt if the other model has no way to say it. */
  expression(node: Expression): Expression {
    switch (node.kind) {
      case "variable":
        return this.counterparts.of(node.variable) ? this.retyped(node) : this.inlined(node.variable, node);
      case "slot": {
        const copy = this.fields(node);
        const owner = targetOf(copy.target.type);
        if (owner.kind === "compound" && owner.slots.has(node.name)) return copy;
        throw new Doubt(`this reads the slot '${node.name}', which only one model has`, node.span);
      }
      case "annotation":
        throw new Doubt("this reads an annotation", node.span);
      case "equals":
        return this.compared(node.left, node.right);
      case "builtin":
        return node.operation === "equal"
          ? this.compared(node.args[0], node.args[1])
          : node.operation === "unequal"
            ? { ...node, operation: "not", args: [this.compared(node.args[0], node.args[1])] }
            : this.fields(node);
      case "iterate":
        this.accumulators.add(node.accumulator?.local);
        return this.fields(node);
      case "assign":
        return node.target.kind === "local" && this.accumulators.has(node.target.local)
          ? this.fields(node)
          : this.compared(node.target, node.value);
      case "table":
        return this.table(node);
      default:
        return this.fields(node);
    }
  }

  private retyped(node: Expression & { kind: "variable" }): Expression {
    const variable = this.counterparts.of(node.variable)!;
    return { ...node, variable, type: variable.type };
  }

  private inlined(variable: Variable, { span }: Expression): Expression {
    if (this.inlining.size === this.inlining.add(variable).size)
      throw new Doubt(`${variable.name} depends on itself`, span);
    try {
      const named = (isNamedValue(variable) || holdsConstraints(variable.type)) && variable.default;
      const value = this.expression(named ? named.expression : this.standIn(variable));
      return value.kind === "constant" ? value : applied(this.into, value);
    } finally {
      this.inlining.delete(variable);
    }
  }

  /** A literal that the other model lacks equals nothing there. */
  private isForeign(node: Expression): boolean {
    if (node.kind !== "constant" || !(node.value instanceof EnumLiteral)) return false;
    return this.counterparts.of(node.value.type)?.literals.has(node.value.name) === false;
  }

  private compared(...written: [Expression, Expression]): Expression {
    // A variable of an enum that only one model has is replaced by a literal, which is compared here and now.
    const sides = written.map((side) =>
      side.kind === "variable" &&
      targetOf(side.type).kind === "enum" &&
      !side.variable.constant &&
      !this.counterparts.of(side.variable)
        ? this.standIn(side.variable)
        : side,
    );
    const [left, right] = sides;
    if (left.kind === "constant" && right.kind === "constant" && left.value instanceof EnumLiteral)
      return constant(left.value === right.value, BOOLEAN);
    const other = sides.find((side) => !this.isForeign(side))!;
    if (sides.some((side) => this.isForeign(side)) && /^(variable|slot|local)$/.test(other.kind)) {
      this.expression(other);
      return constant(false, BOOLEAN);
    }
    return equal(this.expression(left), this.expression(right));
  }

  /** The rows that hold a literal which the other model lacks are left out. */
  private table(node: Expression & { kind: "table" }): Expression {
    const { values, cells, rowStarts } = node.table;
    const width = values.length;
    const kept = values.map((column) => column.filter((value) => !this.isForeign(value)));
    const positions = values.map((column, i) => column.map((value) => kept[i].indexOf(value)));
    const rowAt = (row: number): number[] => [...cells.subarray(row * width, (row + 1) * width)];
    const rows = [...rowStarts.keys()].filter((row) =>
      rowAt(row).every((cell, i) => cell < 0 || positions[i][cell] >= 0),
    );
    const table = {
      ...node.table,
      values: kept,
      cells: Int32Array.from(
        rows.flatMap((row) => rowAt(row).map((cell, i) => (cell < 0 ? cell : positions[i][cell]))),
      ),
      rowStarts: Int32Array.from(rows, (row) => rowStarts[row]),
    };
    return this.fields({ ...node, table });
  }

  private fields<Part extends object>(part: Part): Part {
    return Object.fromEntries(
      Object.entries(part).map(([key, value]) => [key, key === "span" ? value : this.part(value)]),
    ) as Part;
  }

  private part(part: unknown): unknown {
    if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) return part;
    if (Array.isArray(part)) return part.map((item) => this.part(item));
    if (part instanceof EnumLiteral) {
      const literal = this.counterparts.of(part.type)?.literals.get(part.name);
      if (!literal) throw new Doubt(`a rule computes with ${part.type.name}.${part.name}, which only one model has`);
      return literal;
    }
    if ("cases" in part) return this.operation(part as Operation);
    if ("project" in part && "kind" in part) return this.declaration(part as Declaration);
    if ("kind" in part && "span" in part) return this.expression(part as Expression);
    // The basic types and host functions are shared by all models.
    if ("name" in part && !("index" in part)) return part;
    if (!this.copies.has(part)) this.copies.set(part, this.fields(part));
    return this.copies.get(part);
  }

  private declaration(declaration: Declaration): unknown {
    if (declaration.kind === "typedef") return this.part(declaration.base);
    const other = this.counterparts.of(declaration);
    if (other) return other;
    throw new Doubt(`a rule needs '${declaration.name}', which only one model has`);
  }

  private operation(operation: Operation): Operation {
    if (this.copies.has(operation)) return this.copies.get(operation) as Operation;
    const { parameters, result, body, cases, preconditions, postconditions, span } = operation;
    if (preconditions.length + postconditions.length > 0)
      throw new Doubt("a changed rule calls an operation with a contract", span);
    const copy = { ...operation, project: this.into };
    this.copies.set(operation, copy);
    try {
      return Object.assign(copy, this.fields({ parameters, result, body, cases }));
    } catch (error) {
      // Other copies may already hold this unfinished one.
      this.copies.clear();
      throw error;
    }
  }
}
