/** The sites outside of expressions: imports, exports, freezes, annotation targets and the headings of OCL clauses. */
import { Scope } from "../../model/checker/scope.js";
import type { Project } from "../../model/declarations.js";
import { DiagnosticList } from "../../model/diagnostics.js";
import type { Span } from "../../model/source.js";
import type { AttachmentSyntax, MemberSyntax, Name, OperationSyntax, ProjectSyntax } from "../../model/syntax.js";
import { baseOf } from "../../model/types.js";
import type { ExpressionSites } from "./expression-sites.js";
import { isWritten, type Recording } from "./recording.js";
import type { Lookup } from "./sites.js";
import type { Entity, SymbolTable } from "./symbol-table.js";

export class DeclarationSites {
  constructor(
    private readonly recording: Recording,
    private readonly table: SymbolTable,
    private readonly found: ExpressionSites,
  ) {}

  addAll(): void {
    const { checked, graph, attachments = [] } = this.recording.stages;
    if (!checked || !graph) return;
    const { context } = checked.scope(new DiagnosticList(), "ivml");
    const projects = new Map(checked.projects.map((project) => [project.name, project]));
    for (const syntax of graph.keys()) {
      if (isWritten(syntax.name.span.file.name))
        this.addProject(syntax, new Scope(context, projects.get(syntax.name.text)!), projects);
    }
    for (const clause of attachments) {
      const packages = clause.package ?? [];
      for (const { text, span } of packages) this.add(span, projects.get(text), { among: "projects" });
      const project = packages.map(({ text }) => projects.get(text)).findLast((one) => one);
      this.addClause(clause, new Scope(context, project ?? checked.main, "ocl"));
    }
  }

  private add(span: Span, entity: Entity | undefined, lookup?: Lookup): void {
    this.found.sites.push({ span, symbol: this.table.symbolOf(entity), lookup });
  }

  /** A variable, a type or a project. */
  private addName(path: readonly string[], span: Span, scope: Scope): void {
    const { names } = scope.context;
    const declaration = names.find(scope.project, path);
    this.found.addQualified(path, span, scope, {
      symbol: this.table.symbolOf(declaration ?? names.project(scope.project, path.join("::"))),
      path: declaration?.kind === "variable" ? `${declaration.project.name}::${declaration.name}` : undefined,
      lookup: { among: "declarations", scope },
    });
  }

  private addProject(syntax: ProjectSyntax, scope: Scope, projects: ReadonlyMap<string, Project>): void {
    for (const { name, interface: used, wildcard } of [...syntax.imports, ...syntax.conflicts]) {
      const project = wildcard ? undefined : projects.get(name.text);
      this.add(name.span, project, { among: "projects" });
      if (!used) continue;
      const offered = this.table.symbolOf(project)?.children;
      const symbol = offered?.find((child) => child.kind === "interface" && child.name === used.text);
      this.found.sites.push({ span: used.span, symbol });
    }
    for (const { exports } of syntax.interfaces) for (const { path, span } of exports) this.addName(path, span, scope);
    this.addMembers(syntax.members, scope, true);
  }

  private addMembers(members: readonly MemberSyntax[], scope: Scope, projectLevel: boolean): void {
    const { found } = this;
    for (const member of members) {
      switch (member.kind) {
        case "variable":
          if (member.value && projectLevel)
            found.initialize(member.value, `${scope.project.name}::${member.name.text}`);
          break;
        case "typedef":
          if (member.restriction)
            found.bind([member.name], member.restriction, this.table.declaredAt(member.name.span));
          break;
        case "operation":
          found.bind(parameterNames(member), member.body);
          break;
        case "annotation":
          for (const { text, span } of member.targets) this.addName([text], span, scope);
          break;
        case "freeze":
          for (const item of member.items) if (item.kind === "name") this.addName(item.path, item.span, scope);
          if (member.except) found.bind([member.except.name], member.except.condition);
          break;
        case "assign":
          for (const { name } of member.values) {
            const annotation = scope.context.names.annotation(scope.project, name.text);
            this.add(name.span, annotation, { among: "annotations", scope });
          }
          this.addMembers(member.members, scope, projectLevel);
          break;
        case "compound":
          this.addMembers(member.members, scope, false);
          break;
        default:
      }
    }
  }

  private addClause(clause: AttachmentSyntax, scope: Scope): void {
    const { names } = scope.context;
    const context = clause.context?.kind === "named" ? clause.context : undefined;
    const named = context && names.find(scope.project, context.path);
    const whole = context && !named ? names.project(scope.project, context.path.join("::")) : undefined;
    if (whole) this.addName(context!.path, context!.span, scope);
    if (clause.kind === "definition") this.found.bind(parameterNames(clause.operation), clause.operation.body);
    else if ("property" in clause) {
      const owner = named && named.kind !== "variable" ? baseOf(named) : undefined;
      const { text, span } = clause.property;
      const inner = whole ?? scope.project;
      if (owner?.kind === "compound") this.add(span, owner.slots.get(text), { among: "members", scope, owner });
      else this.add(span, names.find(inner, [text]), { among: "members", scope, owner: inner });
    } else if ("operation" in clause && "expression" in clause) {
      const { operation, expression } = clause;
      const meant = names
        .everyOperationNamed(operation.name.text)
        .find((one) =>
          [one.body, ...one.preconditions, ...one.postconditions].some(({ span }) => span === expression.span),
        );
      this.add(operation.name.span, meant);
      this.found.bind(parameterNames(operation), expression);
    }
  }
}

function parameterNames({ parameters }: Pick<OperationSyntax, "parameters">): Name[] {
  return parameters.map(({ name }) => name);
}
