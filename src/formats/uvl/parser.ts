/** UVL files, line by line. A line belongs to the nearest line above it that is indented less. */
import type { IToken } from "chevrotain";
import { startOf } from "../../../model/source.js";
import type { AttributeValue, Name, StatementSyntax } from "../../../model/syntax.js";
import type { ParseInput } from "../../reading/recovering-parser.js";
import { ConstraintParser } from "./constraint-parser.js";
import type { Cardinality, FeatureImport, FeatureModel, FeatureNode, Group } from "./feature-model.js";
import { AnyName, indentationOf, Newline, Numeral, QuotedName, Text, tokenizeLines, UVL } from "./tokens.js";

const T = UVL.fixed;

const SECTIONS: ReadonlySet<string> = new Set(["include", "imports", "features", "constraints"]);
const GROUPS: ReadonlySet<string> = new Set(["mandatory", "optional", "or", "alternative"]);
const TYPES: ReadonlySet<string> = new Set(["Boolean", "Integer", "Real", "String"]);
const NO_ATTRIBUTES: ReadonlyMap<string, AttributeValue> = new Map();

interface Draft {
  section?: string;
  namespace?: Name;
  root?: FeatureNode;
  readonly imports: FeatureImport[];
  readonly constraints: StatementSyntax[];
  /** The features and groups that the next line may belong to. A line with an error stands here without a node. */
  readonly open: { readonly indentation: number; node?: FeatureNode | Group }[];
}

class UvlParser extends ConstraintParser {
  private draft: Draft = { imports: [], constraints: [], open: [] };

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  parse(source: ParseInput): FeatureModel | undefined {
    const draft: Draft = (this.draft = { imports: [], constraints: [], open: [] });
    const { diagnostics, file } = source;
    const { errorCount } = diagnostics;
    this.run(source, tokenizeLines(file.text), () => this.file());
    this.draft = { imports: [], constraints: [], open: [] };
    if (diagnostics.errorCount > errorCount) return undefined;
    if (!draft.root)
      diagnostics.error("syntax", "a feature model needs a 'features' section with a root feature", startOf(file));
    return (
      draft.root && {
        namespace: draft.namespace,
        imports: draft.imports,
        root: draft.root,
        constraints: draft.constraints,
      }
    );
  }

  private readonly file = this.RULE("file", (): void => {
    const nextLine = (_: number, failed: number): number => {
      while (failed < this.tokens.length && this.tokens[failed].tokenType !== Newline) failed++;
      return failed + 1;
    };
    const line = (): void => {
      this.OR({ ERR_MSG: "a section such as 'features', or a line of the current one", DEF: this.lines });
      this.CONSUME(Newline);
    };
    this.repeat(() => false, line, nextLine);
  });

  private readonly lines = [
    { GATE: () => this.atSection(), ALT: () => void (this.draft.section = this.CONSUME(AnyName).image) },
    { GATE: () => this.draft.section === "features", ALT: () => this.SUBRULE(this.treeLine) },
    { GATE: () => this.draft.section === "constraints", ALT: () => this.addConstraint() },
    { GATE: () => this.LA(1).image === "namespace", ALT: () => this.SUBRULE(this.namespace) },
    { GATE: () => this.draft.section === "imports", ALT: () => this.SUBRULE(this.import) },
    { GATE: () => this.draft.section === "include", ALT: () => this.SUBRULE(this.level) },
  ];

  private readonly namespace = this.RULE("namespace", (): void => {
    this.CONSUME(AnyName);
    const { path, span } = this.SUBRULE(this.reference);
    this.ACTION(() => (this.draft.namespace = { text: path.join("."), span }));
  });

  /** Every language level is always available, so the names are only read. */
  private readonly level = this.RULE("level", (): void => {
    this.AT_LEAST_ONE(() =>
      this.OR([AnyName, T["."], T["*"], T["-"]].map((type) => ({ ALT: () => this.CONSUME(type) }))),
    );
  });

  private readonly import = this.RULE("import", (): void => {
    const { path, span } = this.SUBRULE(this.reference);
    const alias = this.OPTION({
      GATE: () => this.LA(1).image === "as",
      DEF: () => (this.CONSUME(AnyName), this.SUBRULE2(this.reference)),
    });
    this.ACTION(() => this.draft.imports.push({ path, alias: (alias?.path ?? path).join("."), span }));
  });

  private readonly treeLine = this.RULE("treeLine", (): void => {
    const first = this.LA(1);
    const { open } = this.draft;
    const line: Draft["open"][number] = {
      indentation: this.RECORDING_PHASE ? 0 : indentationOf(first, this.source.file.text),
    };
    while (open.length > 0 && open[open.length - 1].indentation >= line.indentation) open.pop();
    const outer = open[open.length - 1] as Draft["open"][number] | undefined;
    open.push(line);
    line.node = this.OR<FeatureNode | Group>(this.treeLines);
    this.ACTION(() => this.place(line.node!, outer, first));
  });

  private readonly treeLines = [
    { GATE: () => GROUPS.has(this.LA(1).image) && this.at(Newline, 2), ALT: () => this.group(this.CONSUME(AnyName)) },
    { ALT: () => this.SUBRULE(this.feature) },
    { ALT: () => this.group(this.LA(1), this.SUBRULE(this.cardinality)) },
  ];

  private readonly feature = this.RULE("feature", (): FeatureNode => {
    const typed =
      TYPES.has(this.LA(1).image) && this.at(AnyName, 2) && !(this.LA(2).image === "cardinality" && this.at(T["["], 3));
    const type = typed || this.RECORDING_PHASE ? this.OPTION(() => this.CONSUME(AnyName).image) : undefined;
    const { path, span } = this.SUBRULE(this.reference);
    const cardinality = this.OPTION2({
      GATE: () => this.LA(1).image === "cardinality",
      DEF: () => (this.CONSUME2(AnyName), this.SUBRULE(this.cardinality)),
    });
    const attributes = this.OPTION3(() => this.SUBRULE(this.attributes)) ?? NO_ATTRIBUTES;
    return this.ACTION(() => ({
      name: { text: path.join("."), span },
      path,
      type: type === "Boolean" ? undefined : type,
      cardinality,
      attributes,
      groups: [],
    }));
  });

  private readonly cardinality = this.RULE("cardinality", (): Cardinality => {
    const first = this.CONSUME(T["["]);
    const low = Number(this.CONSUME(Numeral).image);
    const upper = (): number =>
      this.OR([{ ALT: () => Number(this.CONSUME2(Numeral).image) }, { ALT: () => (this.CONSUME(T["*"]), Infinity) }]);
    const high = this.OPTION(() => (this.CONSUME(T[".."]), upper())) ?? low;
    this.CONSUME(T["]"]);
    if (!Number.isInteger(low) || Math.floor(high) !== high || low > high) {
      this.fail(
        "syntax",
        "a cardinality is [n], [n..m] or [n..*], with whole numbers and n at most m",
        this.since(first),
      );
    }
    return { low, high };
  });

  private readonly attributes = this.RULE("attributes", (): Map<string, AttributeValue> => {
    const attributes = new Map<string, AttributeValue>();
    const list = (): void => {
      this.CONSUME2(AnyName);
      this.CONSUME(T["["]);
      this.MANY_SEP2({ SEP: T[","], DEF: () => this.addConstraint(2) });
      this.CONSUME(T["]"]);
    };
    const plain = (): void => {
      const key = this.CONSUME3(AnyName);
      if (attributes.has(this.textOf(key)))
        this.fail("duplicate-name", `there is already an attribute '${this.textOf(key)}'`, this.spanOf(key));
      attributes.set(this.textOf(key), this.OPTION(() => this.SUBRULE(this.value)) ?? true);
    };
    this.CONSUME(T["{"]);
    this.MANY_SEP({
      SEP: T[","],
      DEF: () =>
        this.OR([
          { GATE: () => this.LA(1).image === "constraint", ALT: () => (this.CONSUME(AnyName), this.addConstraint(1)) },
          { GATE: () => this.LA(1).image === "constraints", ALT: list },
          { ALT: plain },
        ]),
    });
    this.CONSUME(T["}"]);
    return attributes;
  });

  private readonly value = this.RULE("value", (): AttributeValue =>
    this.nested(() =>
      this.OR<AttributeValue>({ ERR_MSG: "a number, a string in quotes, true or false", DEF: this.values }),
    ),
  );

  private readonly values = [
    { ALT: () => this.textOf(this.CONSUME(Text)) },
    { ALT: () => this.textOf(this.CONSUME(QuotedName)) },
    { GATE: () => /^(true|false)$/.test(this.LA(1).image), ALT: () => this.CONSUME(AnyName).image === "true" },
    { ALT: () => (this.OPTION(() => this.CONSUME(T["-"])) ? -1 : 1) * Number(this.CONSUME(Numeral).image) },
    {
      ALT: () => {
        const inner = this.SUBRULE(this.attributes);
        return this.ACTION(() => Object.fromEntries(inner));
      },
    },
    {
      ALT: () => {
        const values: AttributeValue[] = [];
        this.CONSUME(T["["]);
        this.MANY_SEP({ SEP: T[","], DEF: () => values.push(this.SUBRULE(this.value)) });
        this.CONSUME(T["]"]);
        return values;
      },
    },
  ];

  private addConstraint(occurrence = 0): void {
    this.draft.constraints.push({ kind: "statement", expression: this.subrule(occurrence, this.constraint) });
  }

  /** A feature may be called `constraints`, so a section's name has to stand further left than the root. */
  private atSection(): boolean {
    if (!SECTIONS.has(this.LA(1).image) || !this.at(Newline, 2)) return false;
    const { section, open } = this.draft;
    const indentation = indentationOf(this.LA(1), this.source.file.text);
    return (
      indentation === 0 ||
      (section === "features" ? open.length > 0 && indentation < open[0].indentation : section !== "constraints")
    );
  }

  private group(first: IToken, cardinality?: Cardinality): Group {
    return {
      kind: cardinality ? "cardinality" : (first.image as Group["kind"]),
      cardinality,
      span: this.since(first),
      children: [],
    };
  }

  private place(node: FeatureNode | Group, outer: Draft["open"][number] | undefined, first: IToken): void {
    const parent = outer?.node;
    const misplaced = (message: string): void => this.fail("syntax", message, this.since(first));
    if (outer && !parent) return;
    if ("children" in node) {
      if (parent && "groups" in parent) parent.groups.push(node);
      else misplaced("a group has to be indented under a feature");
    } else if (parent) {
      if ("children" in parent) parent.children.push(node);
      else misplaced(`expected a group (mandatory, optional, or, alternative or [n..m]) under '${parent.name.text}'`);
    } else if (this.draft.root) misplaced("a feature model has one root; indent this feature under a group");
    else this.draft.root = node;
  }
}

let parser: UvlParser | undefined;

export function parseUvl(source: ParseInput): FeatureModel | undefined {
  return (parser ??= new UvlParser()).parse(source);
}
