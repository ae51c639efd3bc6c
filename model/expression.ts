/** Typed constraint syntax trees: every name is resolved and every conversion is explicit. */
import type { HostFunction, Operation, Variable } from "./declarations.js";
import type { IteratorId } from "./operations/iterator-signatures.js";
import type { OperationId } from "./operations/signatures.js";
import type { Span } from "./source.js";
import type { CollectionKind, CompoundType, EnumLiteral, Type } from "./types.js";

/** `self`, a parameter, an iterator variable or a `let` variable; `index` is its place in the frame. */
export interface Local {
  readonly name: string;
  readonly type: Type;
  readonly index: number;
}

/** One step of a left-associative chain such as `a + b - c`, which is kept flat however long it is. */
export interface Step {
  readonly operation: OperationId;
  readonly operand: Expression;
  readonly type: Type;
  readonly span: Span;
}

export interface Entry {
  readonly slot: string;
  readonly annotation?: Variable;
  readonly value: Expression;
  readonly span: Span;
}

/** The allowed combinations of some variables. Values are kept once per column, so a long table stays small. */
export interface Table {
  /** By column: the different values in it. A reference is the expression that denotes its target. */
  readonly values: readonly (readonly ExpressionOf<"constant" | "refBy">[])[];
  /** Row after row, each cell as its position among the values of its column, or -1 for any value. */
  readonly cells: Int32Array;
  /** By row: the offset in the file at which it starts. */
  readonly rowStarts: Int32Array;
}

export type Expression = { readonly type: Type; readonly span: Span } & (
  | { readonly kind: "constant"; readonly value: boolean | number | string | null | EnumLiteral }
  | { readonly kind: "type"; readonly of: Type }
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "local"; readonly local: Local }
  | { readonly kind: "slot"; readonly target: Expression; readonly name: string }
  | { readonly kind: "annotation"; readonly target: Expression; readonly annotation: Variable }
  | { readonly kind: "dereference"; readonly target: Expression }
  | { readonly kind: "refBy"; readonly target: Expression }
  /** Turns a Boolean expression into a Constraint value, unevaluated. */
  | { readonly kind: "quote"; readonly body: Expression }
  /** The truth of a Constraint value. */
  | { readonly kind: "holds"; readonly target: Expression }
  | { readonly kind: "builtin"; readonly operation: OperationId; readonly args: readonly Expression[] }
  | { readonly kind: "chain"; readonly first: Expression; readonly steps: readonly Step[] }
  | { readonly kind: "logic"; readonly operator: "and" | "or"; readonly operands: readonly Expression[] }
  | { readonly kind: "implies"; readonly condition: Expression; readonly consequence: Expression }
  /** IVML's `==`, which gives a value to an undefined side where it has to hold. */
  | { readonly kind: "equals"; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "assign"; readonly target: Expression; readonly value: Expression }
  | { readonly kind: "if"; readonly condition: Expression; readonly then: Expression; readonly else: Expression }
  | { readonly kind: "let"; readonly local: Local; readonly value: Expression; readonly body: Expression }
  | { readonly kind: "block"; readonly statements: readonly Expression[] }
  /** An omitted argument takes the parameter's default. */
  | { readonly kind: "call"; readonly operation: Operation; readonly args: readonly (Expression | undefined)[] }
  | { readonly kind: "host"; readonly host: HostFunction; readonly args: readonly Expression[] }
  | {
      readonly kind: "iterate";
      readonly iterator: IteratorId;
      readonly source: Expression;
      readonly locals: readonly Local[];
      /** How many levels of nested containers are opened to reach the elements. */
      readonly depth: number;
      readonly accumulator?: { readonly local: Local; readonly initial: Expression };
      readonly body: Expression;
    }
  | {
      readonly kind: "compound";
      readonly compound: CompoundType;
      readonly entries: readonly Entry[];
      /** The value being initialized, if an entry reads its slots. */
      readonly self?: Local;
    }
  | { readonly kind: "container"; readonly collection: CollectionKind; readonly items: readonly Expression[] }
  /** Some row has the values of the columns. */
  | { readonly kind: "table"; readonly columns: readonly Expression[]; readonly table: Table }
);

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "constant":
    case "type":
    case "variable":
    case "local":
      return [];
    case "slot":
    case "annotation":
    case "dereference":
    case "refBy":
    case "holds":
      return [expression.target];
    case "quote":
      return [expression.body];
    case "builtin":
    case "host":
      return expression.args;
    case "call":
      return expression.args.filter((argument) => argument !== undefined);
    case "chain":
      return [expression.first, ...expression.steps.map((step) => step.operand)];
    case "logic":
      return expression.operands;
    case "implies":
      return [expression.condition, expression.consequence];
    case "equals":
      return [expression.left, expression.right];
    case "assign":
      return [expression.target, expression.value];
    case "if":
      return [expression.condition, expression.then, expression.else];
    case "let":
      return [expression.value, expression.body];
    case "block":
      return expression.statements;
    case "iterate":
      return [expression.source, ...(expression.accumulator ? [expression.accumulator.initial] : []), expression.body];
    case "compound":
      return expression.entries.map((entry) => entry.value);
    case "container":
      return expression.items;
    case "table":
      return expression.columns;
  }
}

/** Whether the expression can denote a variable, slot, element or annotation rather than only a value. */
export function isPlace(expression: Expression): boolean {
  switch (expression.kind) {
    case "variable":
    case "local":
    case "slot":
    case "annotation":
    case "dereference":
      return true;
    case "builtin":
      return expression.operation === "at" || expression.operation === "first" || expression.operation === "last";
    default:
      return false;
  }
}
