/** A survey says what an expression reads and writes, with all the operations that it may call. */
import type { Operation, Variable } from "../../model/declarations.js";
import { partsOf, type Expression } from "../../model/expression.js";
import { baseOf, CONSTRAINT, innermostElementOf, type Type } from "../../model/types.js";

interface Survey {
  readonly nodes: readonly Expression[];
  /** The project-level variables that it names. */
  readonly reads: ReadonlySet<Variable>;
  /** Those that it assigns, or assigns a part of. */
  readonly writes: ReadonlySet<Variable>;
  /** It assigns through a local, a reference or an annotation, so its targets cannot be told from the text. */
  readonly indirect: boolean;
}

export const isScalar = (type: Type): boolean => /^(boolean|integer|real|string|enum)$/.test(baseOf(type).kind);
export const holdsConstraints = (type: Type): boolean => baseOf(innermostElementOf(type)) === CONSTRAINT;

export function rootOf(place: Expression): Variable | undefined {
  if (place.kind === "slot") return rootOf(place.target);
  if (place.kind === "builtin" && /^(at|first|last)$/.test(place.operation)) return rootOf(place.args[0]);
  return place.kind === "variable" ? place.variable : undefined;
}

/** A constant such as `const Integer MOST = 10`, which is a name for a value and no part of a product. */
export function isNamedValue(variable: Variable, depth = 0): boolean {
  const { constant, type, default: given } = variable;
  return !!constant && isScalar(type) && !!given && depth < 100 && isLiteral(given.expression, depth + 1);
}

/** It has the same value in every product. */
export function isLiteral(expression: Expression, depth = 0): boolean {
  if (expression.kind === "variable") return isNamedValue(expression.variable, depth);
  if (expression.kind === "refBy") return expression.target.kind === "variable";
  if (/^(local|call|host|quote)$/.test(expression.kind) || searchesInstances(expression)) return false;
  return partsOf(expression).every((part) => isLiteral(part, depth));
}

export function searchesInstances(node: Expression): boolean {
  return node.kind === "builtin" && /^all(Instances|Objects)$/.test(node.operation);
}

export function survey(expression: Expression): Survey {
  const nodes = [expression];
  const entered = new Set<Operation>();
  const accumulators = new Set<unknown>();
  const [reads, writes] = [new Set<Variable>(), new Set<Variable>()];
  let indirect = false;
  for (const node of nodes) {
    for (const part of partsOf(node)) nodes.push(part);
    if (node.kind === "variable") {
      const { variable } = node;
      // To read a Constraint is to evaluate it.
      if (!reads.has(variable) && holdsConstraints(variable.type) && variable.default)
        nodes.push(variable.default.expression);
      reads.add(variable);
    } else if (node.kind === "iterate") accumulators.add(node.accumulator?.local);
    else if (node.kind === "assign" && !(node.target.kind === "local" && accumulators.has(node.target.local))) {
      const root = rootOf(node.target);
      if (root) writes.add(root);
      else indirect = true;
    } else if (node.kind === "call") {
      for (const operation of [node.operation, ...node.operation.cases]) {
        if (entered.size === entered.add(operation).size) continue;
        const { body, parameters, preconditions, postconditions } = operation;
        const contracts = [...preconditions, ...postconditions].map((contract) => contract.expression);
        nodes.push(body, ...parameters.flatMap((parameter) => parameter.default ?? []), ...contracts);
      }
    }
  }
  return { nodes, reads, writes, indirect };
}
