/**
 * Annotations are many and seldom read, so a constant default is looked up when needed instead of being stored
 * in every cell.
 */
import type { Statement, Variable } from "../../model/declarations.js";
import type { Cell } from "./cell.js";
import type { Reader } from "./reader.js";
import type { Frame, Value } from "./values.js";

function ownAnnotation(declaration: Variable | undefined, name: string): Variable | undefined {
  return declaration?.annotations?.get(name) ?? declaration?.project.annotations.get(name);
}

export function ownAnnotations(declaration: Variable): Variable[] {
  return [...new Map([...declaration.project.annotations, ...(declaration.annotations ?? [])]).values()];
}

function* annotatedCells(owner: Cell): Iterable<Cell> {
  for (let cell: Cell | undefined = owner; cell && cell.kind !== "annotation"; cell = cell.parent) yield cell;
}

/** A slot or element that lacks an annotation of its own has that of the variable around it. */
export function annotationDeclaration(owner: Cell, name: string, reader: Reader): Variable | undefined {
  for (const cell of annotatedCells(owner)) {
    const found = ownAnnotation(reader.declarationOf(cell), name);
    if (found) return found;
  }
  return undefined;
}

export function annotationNames(owner: Cell, reader: Reader): string[] {
  const declarations = [...annotatedCells(owner)].flatMap((cell) => reader.declarationOf(cell) ?? []);
  return [...new Set(declarations.flatMap(ownAnnotations).map(({ name }) => name))];
}

/** An assign block around the declaration comes first, then one around the enclosing compound variable. */
export function annotationStatement(
  owner: Cell,
  name: string,
  reader: Reader,
): { statement: Statement; frame: Frame } | undefined {
  const declaration = reader.declarationOf(owner);
  for (const cell of owner.kind === "slot" ? [owner, owner.parent!] : [owner]) {
    const statement = (cell === owner ? declaration : reader.declarationOf(cell))?.annotationValues?.get(name);
    if (statement) return { statement, frame: cell.parent ? [cell.parent] : [] };
  }
  const statement = ownAnnotation(declaration, name)?.default;
  return statement && { statement, frame: [] };
}

export function annotationDefault(cell: Cell, reader: Reader): Value {
  const owner = cell.parent!;
  const name = cell.key as string;
  const found = annotationStatement(owner, name, reader);
  if (found) return reader.valueOfDefault(found.statement, found.frame);
  const inherits = owner.parent && !ownAnnotation(reader.declarationOf(owner), name);
  return inherits ? reader.read(owner.parent.annotation(name)) : cell.missing;
}
