/**
 * XML as elements with positions, read in one pass. A caller can take elements away as they close, so that a file of
 * 100 MB never stands in memory as a tree. A DOCTYPE is refused, so no entity can read a file or grow without bound.
 */
import { modelError, type ModelError } from "../../model/diagnostics.js";
import type { SourceFile, Span } from "../../model/source.js";

export interface XmlElement {
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  /** Without the blanks that only indent its children. */
  text: string;
  /** Of the opening tag. */
  readonly span: Span;
  /** Where the closing tag starts. */
  contentEnd: number;
}

/** Is given each element as it closes, with those around it, outermost first. If it says true, the tree lacks it. */
type Taker = (element: XmlElement, around: readonly XmlElement[]) => boolean;

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const NO_ATTRIBUTES: ReadonlyMap<string, string> = new Map();
const NAME = "[A-Za-z_:\\u00C0-\\u1FFF\\u3040-\\uFFFD][\\w:.\\-\\u00B7\\u00C0-\\u1FFF\\u3040-\\uFFFD]*";
const TAG = new RegExp(NAME, "y");
/** `\s` takes in the non-breaking spaces of text that was copied from a document. */
const ATTRIBUTE = new RegExp(`\\s*(${NAME})\\s*=\\s*(?:"([^"]*)"|'([^']*)')`, "y");
const TAG_END = /\s*\/?>/y;
const BLANKS = /\s*/y;

export function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:#x([\da-f]{1,5}|10[\da-f]{4})|#(\d{1,6})|(\w+));/gi,
    (match, hex?: string, digits?: string, name?: string) =>
      name ? (ENTITIES.get(name) ?? match) : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(digits)),
  );
}

/** Text for an attribute in double quotes. */
export function escaped(text: string): string {
  const named: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot" };
  return text.replace(
    /[&<>"\p{Cc}\u2028-\u202E\u2066-\u2069]/gu,
    (sign) => `&${named[sign] ?? `#${sign.charCodeAt(0)}`};`,
  );
}

/** Where the pattern ends if it matches at that place, else -1. */
function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

class XmlReader {
  private readonly text: string;
  private readonly open: XmlElement[] = [];
  private root: XmlElement | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly take: Taker | undefined,
  ) {
    this.text = file.text;
  }

  document(): XmlElement {
    const { text, open } = this;
    for (let at = 0; at < text.length;) {
      if (text[at] !== "<") at = this.characters(at);
      else if (text[at + 1] === "/") at = this.closingTag(at);
      else if (text[at + 1] === "!" || text[at + 1] === "?") at = this.markup(at);
      else at = this.openingTag(at);
    }
    const last = open.at(-1);
    if (last) throw this.malformed(`<${last.tag}> is never closed`, last.span.start);
    if (!this.root) throw this.malformed("there is no element", 0);
    return this.root;
  }

  private characters(start: number): number {
    const { text } = this;
    const next = text.indexOf("<", start);
    const end = next < 0 ? text.length : next;
    const element = this.open.at(-1);
    const whole = element?.span.end === start && text[end + 1] === "/";
    const first = whole ? start : endOfMatch(BLANKS, text, start);
    if (first === end) return end;
    if (!element) throw this.malformed("this text stands outside the root element", first);
    element.text += unescaped(text.slice(start, end));
    return end;
  }

  private markup(start: number): number {
    const { text, file } = this;
    const through = (closing: string, what: string): number => {
      const end = text.indexOf(closing, start + 2);
      if (end < 0) throw this.malformed(`this ${what} is never closed`, start);
      return end + closing.length;
    };
    if (text[start + 1] === "?") return through("?>", "instruction");
    if (text.startsWith("<!--", start)) return through("-->", "comment");
    if (/^<!(DOCTYPE|ENTITY)/i.test(text.slice(start, start + 9))) {
      const message = "a DOCTYPE is not accepted, since its entities could read files or grow without bound";
      throw modelError("unsupported", message, { file, start, end: start + 9 });
    }
    const element = this.open.at(-1);
    if (!element || !text.startsWith("<![CDATA[", start)) throw this.malformed("'<!' starts no comment here", start);
    const end = through("]]>", "CDATA section");
    element.text += text.slice(start + 9, end - 3);
    return end;
  }

  private openingTag(start: number): number {
    const { text, file } = this;
    let at = endOfMatch(TAG, text, start + 1);
    if (at < 0) throw this.malformed("a name has to follow '<'; in text, write &lt;", start);
    const tag = text.slice(start + 1, at);
    let attributes: Map<string, string> | undefined;
    let end = text[at] === ">" ? at + 1 : endOfMatch(TAG_END, text, at);
    for (; end < 0; end = endOfMatch(TAG_END, text, at)) {
      ATTRIBUTE.lastIndex = at;
      const found = ATTRIBUTE.exec(text);
      if (!found || attributes?.has(found[1])) {
        const fault = found ? `has '${found[1]}' twice` : "needs name=\"value\" or '>' here";
        throw this.malformed(`<${tag}> ${fault}`, endOfMatch(BLANKS, text, at));
      }
      at = ATTRIBUTE.lastIndex;
      (attributes ??= new Map()).set(found[1], unescaped(found[2] ?? found[3]));
    }
    if (this.root) throw this.malformed("there is already a root element", start);
    const span = { file, start, end };
    const element = { tag, attributes: attributes ?? NO_ATTRIBUTES, children: [], text: "", span, contentEnd: end };
    if (text[end - 2] === "/") this.finish(element);
    else this.open.push(element);
    return end;
  }

  private closingTag(start: number): number {
    const { text } = this;
    const element = this.open.pop();
    if (!element) throw this.malformed("this tag closes no element", start);
    let at = start + 2 + element.tag.length;
    if (text[at] !== ">") at = endOfMatch(BLANKS, text, at);
    if (text[at] !== ">" || !text.startsWith(element.tag, start + 2))
      throw this.malformed(`expected </${element.tag}>`, start);
    element.contentEnd = start;
    this.finish(element);
    return at + 1;
  }

  private finish(element: XmlElement): void {
    const { open } = this;
    if (open.length === 0) this.root = element;
    else if (!this.take?.(element, open)) open[open.length - 1].children.push(element);
  }

  private malformed(cause: string, start: number): ModelError {
    const typographic = /^[^\n]*[\u201C\u201D\u2018\u2019]/.test(this.text.slice(start, start + 500));
    const hint = typographic ? " (the line has typographic quotes; write straight ones)" : "";
    return modelError("syntax", `this is not well-formed XML: ${cause}${hint}`, { file: this.file, start, end: start });
  }
}

/** The root element. */
export function parseXml(file: SourceFile, take?: Taker): XmlElement {
  return new XmlReader(file, take).document();
}

/** The tag of the root element, from a look at the start of the text. */
export function rootTagOf(text: string): string | undefined {
  for (const [, tag] of text.slice(0, 20_000).matchAll(/<!--[^]*?(?:-->|$)|<([A-Za-z_][\w:.-]*)/g)) if (tag) return tag;
  return undefined;
}
