/** The names and types of OCL 2.4. */
import type { IToken } from "chevrotain";
import type { Name, SyntaxOf, TypeSyntax } from "../../../model/syntax.js";
import type { CollectionKind } from "../../../model/types.js";
import { RecoveringParser } from "../../reading/recovering-parser.js";
import { AnyName, Numeral, OCL } from "./tokens.js";

const T = OCL.fixed;

export const COLLECTIONS = new Map<string, CollectionKind>(
  Object.entries({
    Set: "set",
    OrderedSet: "orderedSet",
    Bag: "bag",
    Sequence: "sequence",
    Collection: "bag",
  } as const),
);
const TYPE_ALIASES = new Map(Object.entries({ OclAny: "Any", UnlimitedNatural: "Integer" }));

export const pathOf = (names: readonly Name[]): string[] => names.map(({ text }) => TYPE_ALIASES.get(text) ?? text);

export abstract class TypeParser extends RecoveringParser {
  /** The names that `import name : '...'` gives to the model. They add nothing to a path. */
  protected aliases = new Set<string>();

  constructor() {
    super(OCL.all, [
      [/^=/, "OCL compares with a single '='"],
      [/^!=/, "write '<>'"],
      [/^!/, "write 'not'"],
      [/^&/, "write 'and'"],
      [/^\|\|/, "write 'or'"],
      [/^"/, "OCL strings stand in single quotes"],
      [/^\[/, "write ->at(position), counting from 1"],
      [/^\/\/|^#/, "a comment starts with --"],
    ]);
  }

  protected readonly name = this.RULE("name", (): Name => {
    const token = this.CONSUME(AnyName);
    return this.nameOf(token, token.image.endsWith("'") ? this.unquoted(token) : token.image);
  });

  protected readonly path = this.RULE("path", (): Name[] => {
    const names: Name[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: T["::"], ERR_MSG: "a name", DEF: () => names.push(this.SUBRULE(this.name)) });
    return this.ACTION(() => (names.length > 1 && this.aliases.has(names[0].text) ? names.slice(1) : names));
  });

  /** Nothing checks a multiplicity, but one that allows several values makes a Set, as in `String[*]`. */
  protected readonly type = this.RULE("type", (): TypeSyntax => {
    const first = this.LA(1);
    const element = this.SUBRULE(this.plainType);
    const several = this.OPTION(() => this.SUBRULE(this.multiplicity));
    return several ? { kind: "collection", collection: "set", element, span: this.since(first) } : element;
  });

  /** `[?]`, `[1]`, `[0..*]` or `[*|1]`. Returns whether it allows more than one value. */
  private readonly multiplicity = this.RULE("multiplicity", (): boolean => {
    const bound = (occurrence: number): IToken =>
      this.or(occurrence, {
        ERR_MSG: "a multiplicity",
        DEF: [Numeral, T["?"], T["*"], T["+"]].map((type) => ({ ALT: () => this.consume(occurrence, type) })),
      });
    this.CONSUME(T["["]);
    const lower = bound(1);
    const upper = this.OPTION(() => (this.CONSUME(T[".."]), bound(2))) ?? lower;
    this.OPTION2(() => (this.CONSUME(T["|"]), bound(3)));
    this.CONSUME(T["]"]);
    return this.ACTION(() => !/^[?01]$/.test(upper.image));
  });

  private readonly plainType = this.RULE("plainType", (): TypeSyntax => {
    const first = this.LA(1);
    const inParentheses = <Inner>(occurrence: number, parse: () => Inner): Inner => {
      this.consume(occurrence, AnyName);
      this.consume(occurrence, T["("]);
      const inner = this.nested(parse);
      this.consume(occurrence, T[")"]);
      return inner;
    };
    const collection = (): TypeSyntax => {
      // Here a multiplicity bounds the size of the collection itself.
      const element = inParentheses(1, () => {
        const inner = this.SUBRULE(this.plainType);
        this.OPTION(() => this.SUBRULE(this.multiplicity));
        return inner;
      });
      const collection = first.image === "Collection" ? undefined : COLLECTIONS.get(first.image);
      return { kind: "collection", collection, element, span: this.since(first) };
    };
    const tuple = (): TypeSyntax => ({
      kind: "tuple",
      parts: inParentheses(2, () => this.SUBRULE(this.parameters)),
      span: this.since(first),
    });
    const named = (): TypeSyntax => ({ ...this.nameSyntax(this.SUBRULE(this.path), first), kind: "named" });
    return this.OR({
      ERR_MSG: "a type",
      DEF: [
        { GATE: () => COLLECTIONS.has(first.image) && this.at(T["("], 2), ALT: collection },
        { GATE: () => /^Tuple(Type)?$/.test(first.image) && this.at(T["("], 2), ALT: tuple },
        { ALT: named },
      ],
    });
  });

  protected readonly typeClause = this.RULE(
    "typeClause",
    (): TypeSyntax => (this.CONSUME(T[":"]), this.SUBRULE(this.type)),
  );

  protected readonly parameters = this.RULE("parameters", (): { name: Name; type: TypeSyntax }[] => {
    const parameters: { name: Name; type: TypeSyntax }[] = [];
    this.MANY_SEP({
      SEP: T[","],
      DEF: () => parameters.push({ name: this.SUBRULE(this.name), type: this.SUBRULE(this.typeClause) }),
    });
    return parameters;
  });

  protected nameSyntax(names: readonly Name[], first: IToken): SyntaxOf<"name"> {
    const path = this.RECORDING_PHASE ? [] : pathOf(names);
    return { kind: "name", path, span: this.since(first) };
  }
}
