/** The one way from syntax to a typed model, whichever front end wrote the syntax. */
import type { Declaration, Project, TypedModel } from "../declarations.js";
import type { DiagnosticList } from "../diagnostics.js";
import type { Limits } from "../limits.js";
import { resolutionOrder, type ImportGraph, type Link } from "../linking.js";
import { didYouMean } from "../suggestion.js";
import type { AttachmentSyntax, ProjectSyntax } from "../syntax.js";
import { BOOLEAN, type Type } from "../types.js";
import { attach } from "./attach.js";
import { checkMessage, checkRoot } from "./check-expression.js";
import { declareMembers, type Agenda } from "./declare-members.js";
import {
  declareCompound,
  declareEnum,
  declareTypedef,
  inheritSlots,
  resolveRefinements,
  resolveTypedefs,
} from "./declare-types.js";
import { NameTable, reachability } from "./name-table.js";
import { Scope, type CheckContext, type HostSignature } from "./scope.js";

interface CheckInput {
  readonly graph: ImportGraph;
  readonly attachments: readonly AttachmentSyntax[];
  readonly hosts: ReadonlyMap<string, HostSignature>;
  readonly regularExpressions?: CheckContext["regularExpressions"];
  readonly limits: Limits;
  readonly diagnostics: DiagnosticList;
  /** An import is missing. */
  readonly incomplete: boolean;
  /** A project is a template if its name is one of these and then a capital letter. */
  readonly templatePrefixes?: readonly string[];
  readonly observer?: CheckContext["observer"];
}

export interface CheckedModel extends TypedModel {
  /** The main project's scope, in which to check one more expression. */
  readonly scope: (diagnostics: DiagnosticList, dialect: Scope["dialect"]) => Scope;
}

const OKTOFLOW_PREFIXES = ["TemplatePart"];

function newProject({ name, version, interfaces }: ProjectSyntax, stage: number, prefixes: readonly string[]): Project {
  return {
    name: name.text,
    span: name.span,
    version,
    stage,
    template: prefixes.some(
      (prefix) => name.text.startsWith(prefix) && /^\p{Lu}/u.test(name.text.slice(prefix.length)),
    ),
    imports: [],
    declarations: new Map(),
    variables: [],
    operations: new Map(),
    annotations: new Map(),
    interfaces: new Map(interfaces.map(({ name }) => [name.text, new Set()])),
    statements: [],
  };
}

function checkInterfaceUse({ syntax, target }: Link, diagnostics: DiagnosticList): void {
  const offered = target.interfaces.map(({ name }) => name.text);
  const { name, interface: used } = syntax;
  if (used && !offered.includes(used.text)) {
    const message = `${name.text} has no interface '${used.text}'${didYouMean(used.text, offered)}`;
    diagnostics.error("unknown-interface", message, used.span);
  } else if (!used && offered.length > 0) {
    const message = `${target.name.text} has interfaces, so import one of them, such as ${target.name.text}::${offered[0]}`;
    diagnostics.error("unknown-interface", message, name.span);
  }
}

/** An exported variable brings its type along, and that the types it is made of. */
function exportType(type: Type, exported: Set<Declaration>): void {
  if (type.kind === "collection") return exportType(type.element, exported);
  if (type.kind === "reference") return exportType(type.target, exported);
  if ((type.kind !== "enum" && type.kind !== "typedef" && type.kind !== "compound") || exported.has(type)) return;
  exported.add(type);
  if (type.kind === "typedef") exportType(type.base, exported);
  if (type.kind === "compound") for (const slot of type.slots.values()) exportType(slot.type, exported);
}

function defineInterfaces(syntax: ProjectSyntax, scope: Scope): void {
  const { project, context } = scope;
  for (const { name, exports } of syntax.interfaces) {
    const exported = project.interfaces.get(name.text)!;
    for (const { path, span } of exports) {
      const found = context.names.find(project, path);
      if (!found)
        scope.unknown("unknown-name", "unknown name", path.join("::"), span, () => project.declarations.keys());
      else if (found.kind === "variable") exportType(found.type, exported.add(found));
      else exportType(found, exported);
    }
  }
}

export function checkModel(input: CheckInput): CheckedModel {
  const {
    graph,
    attachments,
    hosts,
    regularExpressions,
    limits,
    diagnostics,
    incomplete,
    observer,
    templatePrefixes = OKTOFLOW_PREFIXES,
  } = input;
  const order = resolutionOrder(graph);
  const projects = order.map((syntax, stage) => newProject(syntax, stage, templatePrefixes));
  const projectOf = new Map(order.map((syntax, stage) => [syntax, projects[stage]]));
  for (const [syntax, links] of graph) {
    for (const link of links) {
      checkInterfaceUse(link, diagnostics);
      projectOf
        .get(syntax)!
        .imports.push({ project: projectOf.get(link.target)!, interface: link.syntax.interface?.text });
    }
  }
  const unreadNames = new Set(order.flatMap((syntax) => [...(syntax.unreadNames ?? [])]));
  const mayExist = (name: string): boolean => incomplete || unreadNames.has(name);
  const names = new NameTable(projects);
  const context: CheckContext = { diagnostics, limits, names, hosts, regularExpressions, mayExist, observer, depth: 0 };
  const units = order.map((syntax, stage) => ({ syntax, scope: new Scope(context, projects[stage]) }));

  const typedefs: ReturnType<typeof declareTypedef>[] = [];
  const compounds: ReturnType<typeof declareCompound>[] = [];
  for (const { syntax, scope } of units) {
    for (const member of syntax.members) {
      if (member.kind === "enum") declareEnum(member, scope);
      else if (member.kind === "typedef") typedefs.push(declareTypedef(member, scope));
      else if (member.kind === "compound") compounds.push(declareCompound(member, scope));
    }
  }
  // Until the exports are known, a type may be named through an interface that does not export it.
  for (const project of projects) {
    for (const exported of project.interfaces.values())
      for (const type of project.declarations.values()) exported.add(type);
  }
  resolveTypedefs(typedefs);
  resolveRefinements(compounds);

  const agenda: Agenda = { annotations: [], expressions: [], freezes: new Map() };
  for (const { syntax, scope } of units) declareMembers(syntax.members, { agenda, scope });
  for (const { type, syntax, scope } of compounds) {
    declareMembers(syntax.members, { agenda, scope: scope.withSelf(type), owner: type });
  }
  compounds.forEach(inheritSlots);
  for (const { syntax, scope } of units) {
    for (const exported of scope.project.interfaces.values()) exported.clear();
    defineInterfaces(syntax, scope);
  }
  for (const work of agenda.annotations) work();

  const main = projects[projects.length - 1];
  const attached = attach(attachments, main, context);
  for (const { type, syntax, scope } of typedefs) {
    if (!syntax.restriction) continue;
    const expression = checkRoot(syntax.restriction, BOOLEAN, scope.bind(type.name, type.base));
    type.restriction = {
      expression,
      project: scope.project,
      span: syntax.restriction.span,
      name: type.name,
      message: checkMessage(syntax.message, scope),
    };
  }
  for (const work of [...agenda.expressions, ...attached]) work();

  return {
    main,
    projects,
    freezes: agenda.freezes,
    regularExpressions,
    sees: reachability(projects, true),
    scope: (diagnostics, dialect) =>
      new Scope({ ...context, diagnostics, observer: undefined, depth: 0 }, main, dialect),
  };
}
