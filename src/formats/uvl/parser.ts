/** UVL files, line by line. A line belongs to the nearest line above it that is indented less. */
import { modelError } from "../../../model/diagnostics.js";
import { startOf } from "../../../model/source.js";
import type { AttributeValue, Name, StatementSyntax } from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import {
  NO_ATTRIBUTES,
  type Cardinality,
  type FeatureImport,
  type FeatureModel,
  type FeatureNode,
  type Group,
} from "../features/feature-model.js";
import { featureProject } from "../features/feature-project.js";
import { foreignFormat } from "../foreign.js";
import type { FeatureFormat } from "../format.js";
import { BadLine, ConstraintParser } from "./constraint-parser.js";

const SECTIONS: ReadonlySet<string> = new Set(["include", "imports", "features", "constraints"]);
const GROUPS: ReadonlySet<string> = new Set(["mandatory", "optional", "or", "alternative"]);
const TYPES: ReadonlySet<string> = new Set(["Boolean", "Integer", "Real", "String"]);
const MOST_ERRORS = 100;

/** A feature or group that later lines may belong to. A line with an error has no node. */
interface OpenLine {
  readonly indentation: number;
  node: FeatureNode | Group | undefined;
}

class UvlParser extends ConstraintParser {
  private section: string | undefined;
  private namespace: Name | undefined;
  private root: FeatureNode | undefined;
  private readonly imports: FeatureImport[] = [];
  private readonly constraints: StatementSyntax[] = [];
  private readonly open: OpenLine[] = [];

  model(): FeatureModel | undefined {
    const { token } = this;
    const { diagnostics, file } = this.source;
    const { errorCount } = diagnostics;
    const foreign = !SECTIONS.has(token.image) && token.image !== "namespace" && foreignFormat(file.name, file.text);
    if (foreign) throw modelError("unknown-format", foreign, startOf(file));
    for (; token.kind !== "end" && diagnostics.errorCount < errorCount + MOST_ERRORS; token.next()) {
      try {
        this.line();
        if (token.kind !== "newline") this.expected("the end of the line");
      } catch (error) {
        if (!(error instanceof BadLine)) throw error;
        this.depth = 0;
        while (token.kind !== "newline") token.next();
      }
    }
    const { openComment: start } = token;
    if (start >= 0) diagnostics.error("syntax", "this comment is never closed", { file, start, end: start + 2 });
    if (diagnostics.errorCount > errorCount) return undefined;
    const { namespace, imports, root, constraints } = this;
    if (!root)
      diagnostics.error("syntax", "a feature model needs a 'features' section with a root feature", startOf(file));
    return root && { namespace, imports, root, constraints };
  }

  private line(): void {
    const { token, section } = this;
    if (this.atSection()) this.section = this.name();
    else if (section === "features") this.treeLine();
    else if (section === "constraints") this.addConstraint();
    else if (this.accept("namespace")) {
      const { path, span } = this.reference();
      this.namespace = { text: path.join("."), span };
    } else if (section === "imports") {
      const { path, span } = this.reference();
      this.imports.push({ path, alias: (this.accept("as") ? this.reference().path : path).join("."), span });
    } else if (section === "include") {
      // Every language level is always available, so the names are only read.
      while (token.isName || /^[.*-]$/.test(token.image)) token.next();
    } else this.expected("a section such as 'features', or a line of the current one");
  }

  /** A feature may be called `constraints`, so a section's name has to stand further left than the root. */
  private atSection(): boolean {
    const { token, section, open } = this;
    if (!SECTIONS.has(token.image) || token.ahead().kind !== "newline") return false;
    const { indentation } = token;
    return (
      indentation === 0 ||
      (section === "features" ? open.length > 0 && indentation < open[0].indentation : section !== "constraints")
    );
  }

  private treeLine(): void {
    const { token, open } = this;
    const { start, image, indentation } = token;
    while (open.length > 0 && open[open.length - 1].indentation >= indentation) open.pop();
    const outer = open.at(-1);
    const line: OpenLine = { indentation, node: undefined };
    open.push(line);
    if (image === "[" || (GROUPS.has(image) && token.ahead().kind === "newline")) {
      const cardinality = image === "[" ? this.cardinality() : undefined;
      const kind = cardinality ? "cardinality" : (this.name() as Group["kind"]);
      line.node = { kind, cardinality, span: this.since(start), children: [] };
    } else line.node = token.isName ? this.feature() : this.expected("a name or '['");
    const fault = outer && !outer.node ? undefined : this.place(line.node, outer?.node);
    if (fault) this.source.diagnostics.error("syntax", fault, this.since(start));
  }

  /** Says what is wrong if the line cannot stand there. */
  private place(node: FeatureNode | Group, parent: OpenLine["node"]): string | undefined {
    if ("children" in node) {
      if (!parent || !("groups" in parent)) return "a group has to be indented under a feature";
      parent.groups.push(node);
    } else if (parent) {
      if (!("children" in parent))
        return `expected a group (mandatory, optional, or, alternative or [n..m]) under '${parent.name.text}'`;
      parent.children.push(node);
    } else if (this.root) return "a feature model has one root; indent this feature under a group";
    else this.root = node;
    return undefined;
  }

  private feature(): FeatureNode {
    const next = TYPES.has(this.token.image) ? this.token.ahead() : undefined;
    const typed = next?.isName && !(next.image === "cardinality" && next.next().image === "[");
    const type = typed ? this.name() : "Boolean";
    const { path, span } = this.reference();
    return {
      name: { text: path.length === 1 ? path[0] : path.join("."), span },
      path,
      type: type === "Boolean" ? undefined : type,
      cardinality: this.accept("cardinality") ? this.cardinality() : undefined,
      attributes: this.accept("{") ? this.attributes() : NO_ATTRIBUTES,
      groups: [],
    };
  }

  private cardinality(): Cardinality {
    const { start } = this.token;
    this.consume("[");
    const low = this.number();
    const high = !this.accept("..") ? low : this.accept("*") ? Infinity : this.number("a number or '*'");
    this.consume("]");
    if (!Number.isInteger(low) || Math.floor(high) !== high || low > high) {
      const message = "a cardinality is [n], [n..m] or [n..*], with whole numbers and n at most m";
      this.source.diagnostics.error("syntax", message, this.since(start));
    }
    return { low, high };
  }

  /** After the opening brace. */
  private attributes(): Map<string, AttributeValue> {
    const { token } = this;
    const attributes = new Map<string, AttributeValue>();
    this.list("}", () => {
      if (this.accept("constraint")) return this.addConstraint();
      if (this.accept("constraints")) {
        this.consume("[");
        return this.list("]", () => this.addConstraint());
      }
      const { start } = token;
      const key = this.name();
      if (attributes.has(key))
        this.source.diagnostics.error("duplicate-name", `there is already an attribute '${key}'`, this.since(start));
      attributes.set(key, token.image === "," || token.image === "}" ? true : this.nested(() => this.value()));
    });
    return attributes;
  }

  private value(): AttributeValue {
    const { kind, image, content } = this.token;
    if (kind === "text" || kind === "quoted" || image === "true" || image === "false") {
      this.token.next();
      return kind === "word" ? image === "true" : content;
    }
    if (kind === "number" || image === "-") return this.accept("-") ? -this.number() : this.number();
    if (this.accept("{")) return Object.fromEntries(this.attributes());
    if (!this.accept("[")) this.expected("a number, a string in quotes, true or false");
    const values: AttributeValue[] = [];
    this.list("]", () => values.push(this.nested(() => this.value())));
    return values;
  }

  private addConstraint(): void {
    this.constraints.push({ kind: "statement", expression: this.constraint() });
  }
}

export const parseUvl = (source: ParseInput): FeatureModel | undefined => new UvlParser(source).model();

export const UVL: FeatureFormat = {
  name: "uvl",
  holds: "features",
  extensions: ["uvl"],
  read: parseUvl,
  project: featureProject,
};
