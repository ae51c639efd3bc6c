/** The outline of a file: its declarations as a tree of symbols. It takes only syntax, so it needs no model that checks. */
import { locate, textOf, type SourceFile, type Span } from "../../model/source.js";
import type {
  AttachmentSyntax,
  MemberSyntax,
  Name,
  OperationSyntax,
  ProjectSyntax,
  TypeSyntax,
} from "../../model/syntax.js";
import type { ModelSymbol } from "../api/symbols.js";
import type { FeatureModel, FeatureNode } from "../formats/features/feature-model.js";
import { DocComments } from "../formats/ivml/doc-comments.js";
import { IVML } from "../formats/ivml/tokens.js";

const written = ({ span }: TypeSyntax): string => textOf(span).replace(/\s+/g, " ");

function signatureOf({ parameters, result }: OperationSyntax): string {
  return `(${parameters.map(({ name, type }) => `${written(type)} ${name.text}`).join(", ")}): ${written(result)}`;
}

export function symbolFor(
  name: Name,
  kind: ModelSymbol["kind"],
  { type, doc, children = [] }: Partial<ModelSymbol> = {},
): ModelSymbol {
  return { name: name.text, kind, location: locate(name.span), ...(type && { type }), ...(doc && { doc }), children };
}

export class Outline {
  readonly symbols: ModelSymbol[] = [];
  /** Every symbol of the file, with the span of its name, by the offset of that. */
  readonly declared = new Map<number, { readonly span: Span; readonly symbol: ModelSymbol }>();
  private docs: DocComments | undefined;

  constructor(private readonly file: SourceFile) {}

  addProject({ name, interfaces, members }: ProjectSyntax): void {
    const children = [
      ...interfaces.map((one) => this.documented(one.name, "interface")),
      ...this.members(members, "variable"),
    ];
    this.symbols.push(this.documented(name, "project", { children }));
  }

  /** Trees can be thousands of levels deep, so they are walked in a loop. */
  addFeatures({ root }: FeatureModel): void {
    const pending: [FeatureNode, ModelSymbol[]][] = [[root, this.symbols]];
    for (const [{ name, type, groups }, siblings] of pending) {
      const children: ModelSymbol[] = [];
      siblings.push(this.declare(name, "feature", { type, children }));
      for (const group of groups) for (const child of group.children) pending.push([child, children]);
    }
  }

  addClause(clause: AttachmentSyntax): void {
    if (clause.kind === "definition") {
      const { operation, attribute } = clause;
      const type = attribute ? written(operation.result) : signatureOf(operation);
      this.symbols.push(this.declare(operation.name, "operation", { type }));
    } else if ("name" in clause && clause.name) {
      this.symbols.push(this.declare(clause.name, "invariant", { type: clause.context && written(clause.context) }));
    }
  }

  private members(members: readonly MemberSyntax[], variableKind: "variable" | "slot"): ModelSymbol[] {
    return members.flatMap((member) => {
      switch (member.kind) {
        case "variable":
          return this.declare(member.name, variableKind, { type: written(member.type), doc: member.doc });
        case "annotation":
        case "typedef":
          return this.documented(member.name, member.kind, { type: written(member.type) });
        case "operation":
          return this.documented(member.name, "operation", { type: signatureOf(member) });
        case "enum":
          return this.documented(member.name, "enum", {
            children: member.literals.map(({ name }) => this.declare(name, "literal", { type: member.name.text })),
          });
        case "compound":
          return this.documented(member.name, "compound", {
            type: member.parents.map(written).join(", "),
            children: this.members(member.members, "slot"),
          });
        case "assign":
          return this.members(member.members, variableKind);
        default:
          return [];
      }
    });
  }

  /** The parser keeps the doc comments of variables only; for the others, the line of the name stands for the whole. */
  private documented(name: Name, kind: ModelSymbol["kind"], details?: Partial<ModelSymbol>): ModelSymbol {
    const { text } = this.file;
    this.docs ??= new DocComments(text, IVML.tokenize(text).comments);
    const before = text.slice(text.lastIndexOf("\n", name.span.start) + 1, name.span.start).trimStart();
    const opensLine = !/[{;]/.test(before);
    const doc = opensLine ? this.docs.of(name.span.start - before.length, name.span.end) : undefined;
    return this.declare(name, kind, { ...details, doc });
  }

  private declare(name: Name, kind: ModelSymbol["kind"], details?: Partial<ModelSymbol>): ModelSymbol {
    const symbol = symbolFor(name, kind, details);
    this.declared.set(name.span.start, { span: name.span, symbol });
    return symbol;
  }
}
