/**
 * Counterparts are the declarations of two models that mean the same thing: those with the same project and name, and
 * of the rest those whose name occurs once on each side. So a project can be renamed, and a variable moved.
 */
import type { Declaration, Operation, Project, TypedModel, Variable } from "../../model/declarations.js";
import { EnumLiteral, type Type } from "../../model/types.js";
import { holdsConstraints, isNamedValue } from "./survey.js";

export const pathOf = ({ project, name }: Declaration): string => `${project!.name}::${name}`;

/** The variables whose values make up a product. */
export function productVariables({ projects }: TypedModel): Variable[] {
  return projects.flatMap(({ variables }) =>
    variables.filter((one) => !holdsConstraints(one.type) && !isNamedValue(one)),
  );
}

function byUniqueKey<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item | undefined> {
  const found = new Map<string, Item | undefined>();
  for (const item of items) found.set(keyOf(item), found.has(keyOf(item)) ? undefined : item);
  return found;
}

/** What has no bearing on the meaning of an expression. The name of a local is one such thing, but that of a slot is not. */
const INCIDENTAL: ReadonlySet<string> = new Set(["span", "rowStarts", "message"]);

export class Counterparts {
  private readonly others = new Map<object, object>();
  private readonly ids = new Map<object, number>();
  private readonly printing: object[] = [];

  constructor(models: readonly [TypedModel, TypedModel]) {
    const [projects, variables, types] = [
      models.map((model) => model.projects),
      models.map(productVariables),
      models.map((model) =>
        model.projects.flatMap(({ declarations }) =>
          [...declarations.values()].filter(({ kind }) => kind !== "variable"),
        ),
      ),
    ];
    this.pair(projects, ({ name }) => name);
    this.pair([[models[0].main], [models[1].main]], () => "");
    for (const sides of [variables, types]) {
      this.pair(sides, (one) => `${one.kind} ${this.id(one.project!)} ${one.name}`);
      this.pair(sides, ({ kind, name }) => `${kind} ${name}`);
    }
  }

  of<Part extends Declaration | Project>(part: Part): Part | undefined {
    return this.others.get(part) as Part | undefined;
  }

  /** The same for counterparts, and for nothing else. */
  id(part: object): number {
    if (!this.ids.has(part)) this.ids.set(part, this.ids.get(this.others.get(part)!) ?? this.ids.size);
    return this.ids.get(part)!;
  }

  /** Equal for parts of expressions, from either model, that compute the same from equal values of the counterparts. */
  print(part: unknown): string {
    if (typeof part === "function") return "host";
    if (typeof part !== "object" || part === null) return JSON.stringify(part) ?? "";
    if (part instanceof EnumLiteral) return `${this.id(part.type)}.${JSON.stringify(part.name)}`;
    if (ArrayBuffer.isView(part)) return (part as Int32Array).join();
    if (Array.isArray(part)) return `[${part.map((item) => this.print(item)).join()}]`;
    if ("cases" in part) return this.once(part, () => this.printOperation(part as Operation));
    if ("index" in part) return `local ${part.index as number}:${this.print((part as { type?: Type }).type)}`;
    if ("project" in part && "kind" in part) return this.printDeclaration(part as Declaration);
    const entries = Object.entries(part).filter(([key, value]) => !INCIDENTAL.has(key) && value !== undefined);
    return `{${entries.map(([key, value]) => `${key}:${this.print(value)}`).join()}}`;
  }

  private printDeclaration(declaration: Declaration): string {
    if (declaration.kind === "typedef") return this.print(declaration.base);
    if (declaration.kind === "compound" && !declaration.project)
      return this.print([...declaration.slots].map(([name, slot]) => [name, slot.type]));
    if (declaration.kind !== "variable" || this.others.has(declaration)) return `#${this.id(declaration)}`;
    const { project, name, type, default: given } = declaration;
    // An annotation is known by its name, and a constant or a Constraint by what it stands for.
    const isAnnotation = project.declarations.get(name) !== declaration;
    return isAnnotation || isNamedValue(declaration) || holdsConstraints(type)
      ? this.once(declaration, () => this.print([isAnnotation && name, type, given?.expression]))
      : `#${this.id(declaration)}`;
  }

  private printOperation({ parameters, result, body, cases, preconditions, postconditions }: Operation): string {
    const contracts = [preconditions, postconditions].map((list) => list.map(({ expression }) => expression));
    return this.print([parameters, parameters.map((one) => one.default), result, body, contracts, cases]);
  }

  /** Operations call each other, so within one print each is written out once and then named by its turn. */
  private once(part: object, print: () => string): string {
    if (this.printing.includes(part)) return `^${this.printing.indexOf(part)}`;
    const outermost = this.printing.push(part) === 1;
    const text = print();
    if (outermost) this.printing.length = 0;
    return text;
  }

  private pair<Part extends object>(sides: readonly (readonly Part[])[], keyOf: (part: Part) => string): void {
    const [first, second] = sides.map((parts) =>
      byUniqueKey(
        parts.filter((part) => !this.others.has(part)),
        keyOf,
      ),
    );
    for (const [key, part] of first) {
      const other = second.get(key);
      if (part && other) this.others.set(part, other).set(other, part);
    }
  }
}
