/** XML as elements with positions. A DOCTYPE is refused, so no entity can read a file or grow without bound. */
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { modelError } from "../../model/diagnostics.js";
import { isStackOverflow } from "../../model/limits.js";
import { startOf, type SourceFile, type Span } from "../../model/source.js";

export interface XmlElement {
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  text: string;
  /** Of the opening tag. */
  readonly span: Span;
}

type RawNode = Record<string | symbol, unknown>;

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const PREFIX = "@_";
/** FeatureIDE nests a long `or` one level per term, so this is far above the limit for expressions. */
const DEEPEST = 20_000;

function unescaped(text: string): string {
  return text.replace(
    /&(?:#x([\da-f]{1,5}|10[\da-f]{4})|#(\d{1,6})|(\w+));/gi,
    (match, hex?: string, digits?: string, name?: string) =>
      name ? (ENTITIES.get(name) ?? match) : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(digits)),
  );
}

function parseRaw(file: SourceFile): RawNode[] {
  const { text } = file;
  const at = (start: number, length: number): Span => ({ file, start, end: start + length });
  const doctype = text.search(/<!(DOCTYPE|ENTITY)/i);
  if (doctype >= 0)
    throw modelError(
      "unsupported",
      "a DOCTYPE is not accepted, since its entities could read files or grow without bound",
      at(doctype, 9),
    );
  // Blank lines before the declaration are forgiven.
  const skipped = Math.max(0, text.search(/\S/));
  const verdict = XMLValidator.validate(text.slice(skipped));
  if (verdict !== true) {
    const { msg, line, col = 1 } = verdict.err;
    const start =
      skipped +
      text
        .slice(skipped)
        .split("\n", line - 1)
        .reduce((sum, before) => sum + before.length + 1, col - 1);
    const hint = /[\u201C\u201D\u2018\u2019]/.test(text.slice(start).split("\n", 1)[0])
      ? " (the line has typographic quotes; write straight ones)"
      : "";
    throw modelError(
      "syntax",
      `this is not well-formed XML: ${msg.slice(0, 200)}${hint}`,
      at(Math.min(start, text.length), 0),
    );
  }
  try {
    const options = {
      preserveOrder: true,
      ignoreAttributes: false,
      attributeNamePrefix: PREFIX,
      captureMetaData: true,
      maxNestedTags: DEEPEST,
      jPath: false,
    };
    return new XMLParser({
      ...options,
      processEntities: false,
      parseTagValue: false,
      trimValues: false,
      cdataPropName: "#cdata",
      ignorePiTags: true,
    }).parse(text) as RawNode[];
  } catch (error) {
    if (isStackOverflow(error)) throw modelError("limit", "the XML is nested too deeply", startOf(file));
    throw modelError("syntax", `this XML cannot be read: ${(error as Error).message}`, startOf(file));
  }
}

/** The root element. */
export function parseXml(original: SourceFile): XmlElement {
  // A non-breaking space between attributes is no blank in XML. Inside quotes it is part of a name.
  const text = original.text.replace(/<[^<>]*\u00A0[^<>]*>/g, (tag) =>
    tag.replace(/("[^"]*"|'[^']*')|\u00A0/g, (_, quoted?: string) => quoted ?? " "),
  );
  const metadata = XMLParser.getMetaDataSymbol() as unknown as symbol;
  const top: XmlElement = { tag: "", attributes: new Map(), children: [], text: "", span: startOf(original) };
  const pending: [XmlElement, RawNode[]][] = [[top, parseRaw({ name: original.name, text })]];
  for (const [parent, nodes] of pending) {
    for (const node of nodes) {
      const tag = Object.keys(node).find((key) => key !== ":@")!;
      if (tag === "#text") parent.text += unescaped(node[tag] as string);
      else if (tag === "#cdata")
        parent.text += (node[tag] as RawNode[]).map((part) => part["#text"] as string).join("");
      else if (!tag.startsWith("?")) {
        const start = (node[metadata] as { startIndex: number }).startIndex;
        const attributes = Object.entries((node[":@"] ?? {}) as Record<string, string>).map(
          ([key, value]) => [key.slice(PREFIX.length), unescaped(value)] as const,
        );
        const element = {
          tag,
          attributes: new Map(attributes),
          children: [],
          text: "",
          span: { file: original, start, end: text.indexOf(">", start) + 1 },
        };
        parent.children.push(element);
        pending.push([element, node[tag] as RawNode[]]);
      }
    }
  }
  return top.children[0] ?? top;
}
