/** TypeScript declarations that map each path of a model to the type of its values. */
import type { TypedModel, Variable } from "../../../model/declarations.js";
import { quoted, withoutControls } from "../../../model/ivml-text.js";
import { baseOf, familyOf, type CompoundType, type Type } from "../../../model/types.js";
import { ownAnnotations } from "../../../reasoner/state/annotations.js";

/** Paths multiply with every level of slots, so deeper ones are left to the types of the values. */
const DEEPEST_PATH = 4;

const identifier = (name: string): string => name.replace(/[^\p{L}\p{Nd}_]/gu, "_").replace(/^(?=\d|$)/, "_");

function docComment({ doc }: Variable): string[] {
  return doc ? [`  /** ${withoutControls(doc.replace(/\s*\n\s*/g, " ")).replaceAll("*/", "*\\/")} */`] : [];
}

class Declarations {
  private readonly interfaces = new Map<CompoundType, string>();
  private readonly taken = new Set<string>();
  /** By the JSON of a path's parts. */
  private readonly paths = new Map<string, { types: Set<string>; doc: string[] }>();

  constructor(private readonly model: TypedModel) {}

  text(): string {
    const variables = this.model.projects.flatMap((project) => project.variables);
    const counts = new Map<string, number>();
    for (const { name } of variables) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const variable of variables) {
      const { name, project } = variable;
      for (const path of [...(counts.get(name) === 1 ? [name] : []), `${project.name}::${name}`])
        this.addDeclared(path, variable, 0);
    }
    const lines = [`export interface ${this.unique(`${identifier(this.model.main.name)}Values`)} {`];
    for (const [path, { types, doc }] of this.paths) {
      const parts = (JSON.parse(path) as string[]).map((part) => quoted(part).slice(1, -1));
      const key =
        parts.length === 1
          ? `"${parts[0]}"`
          : `[path: \`${parts.map((part) => part.replace(/[`$]/g, "\\$&")).join("[${number}]")}\`]`;
      lines.push(...doc, `  ${key}: ${[...types].join(" | ")};`);
    }
    lines.push("}");
    for (const [type, name] of this.interfaces) {
      const slots = [...type.slots.values()].flatMap((slot) => [
        ...docComment(slot),
        `  ${quoted(slot.name)}?: ${this.typeText(slot.type)} | null;`,
      ]);
      lines.push("", `export interface ${name} {`, `  $type?: ${quoted(type.name)};`, ...slots, "}");
    }
    return `// Written by \`resolvent types\`.\n\n${lines.join("\n")}\n`;
  }

  private addDeclared(path: string | readonly string[], declaration: Variable, depth: number): void {
    const parts = [path].flat();
    this.add(parts, declaration.type, docComment(declaration), depth);
    for (const annotation of ownAnnotations(declaration)) {
      const base = baseOf(declaration.type);
      const hidden = base.kind === "compound" && base.slots.has(annotation.name);
      if (!hidden) this.add(extended(parts, annotation.name), annotation.type, [], DEEPEST_PATH);
    }
  }

  /** The parts of a path are what stands between its indexes. */
  private add(parts: readonly string[], type: Type, doc: string[], depth: number): void {
    const key = JSON.stringify(parts);
    if (!this.paths.has(key)) this.paths.set(key, { types: new Set(), doc });
    this.paths.get(key)!.types.add(this.typeText(type)).add("null");
    const base = baseOf(type);
    if (depth >= DEEPEST_PATH) return;
    if (base.kind === "collection") this.add([...parts, ""], base.element, [], depth + 1);
    if (base.kind !== "compound") return;
    for (const slot of new Set(familyOf(base).flatMap(({ slots }) => [...slots.values()])))
      this.addDeclared(extended(parts, slot.name), slot, depth + 1);
  }

  private typeText(type: Type): string {
    const base = baseOf(type);
    switch (base.kind) {
      case "boolean":
      case "string":
        return base.kind;
      case "integer":
      case "real":
        return "number";
      case "enum":
        return [...base.literals.keys()].map(quoted).join(" | ");
      case "collection":
        return `readonly (${this.typeText(base.element)})[]`;
      case "reference":
        return "{ $ref: string }";
      case "constraint":
        return "{ $constraint: string }";
      case "compound":
        return (
          familyOf(base)
            .flatMap((one) => (one.abstract ? [] : [this.interfaceName(one)]))
            .join(" | ") || "never"
        );
      default:
        return "unknown";
    }
  }

  private interfaceName(type: CompoundType): string {
    if (!this.interfaces.has(type)) this.interfaces.set(type, this.unique(`${identifier(type.name)}Value`));
    return this.interfaces.get(type)!;
  }

  private unique(name: string): string {
    while (this.taken.has(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}

function extended(parts: readonly string[], name: string): string[] {
  return parts.with(-1, `${parts.at(-1)}.${name}`);
}

export function typeScriptOf(model: TypedModel): string {
  return new Declarations(model).text();
}
