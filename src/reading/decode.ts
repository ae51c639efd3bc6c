/** The one place where a file's bytes become text. All line ends become `\n`, which keeps lines and columns. */
import { modelError, type DiagnosticList } from "../../model/diagnostics.js";
import { beyondLimit, type Limits } from "../../model/limits.js";
import { startOf, type SourceFile } from "../../model/source.js";

/** The text of a file, or its bytes in UTF-8, UTF-16 or Windows-1252. */
export type FileContent = string | Uint8Array;

/** Where Windows-1252 differs from Latin-1, from 0x80 on. Some Node releases decode it as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const PIECE = 2 ** 16;
const UNUSUAL = /[^äöüßéèêàçñãõáíóúæøå€„“”‘’–—…«»§°\u00A0]/gi;
const UTF8_SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Every format starts with an ASCII character, which has one zero byte in UTF-16.
  if (bytes.length < 2 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  return bytes[0] === 0 ? "utf-16be" : "utf-16le";
}

/** Real files mix the two, so whatever is valid UTF-8 is read as that and any other byte as Windows-1252. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  let latin1 = "";
  for (let i = 0; i < bytes.length; i += 8192) latin1 += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return latin1.replace(UTF8_SEQUENCE_OR_STRAY, (match, at: number) =>
    match.length > 1 ? utf8.decode(bytes.subarray(at, at + match.length)) : (WINDOWS_1252[bytes[at] - 0x80] ?? match),
  );
}

/** The code page that an XML declaration names, unless the usual reading covers it or it is unknown. */
function declaredDecoder(bytes: Uint8Array): InstanceType<typeof TextDecoder> | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  try {
    const decoder = new TextDecoder(/^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1]);
    return /^(utf-|windows-1252)/.test(decoder.encoding) ? undefined : decoder;
  } catch {
    return undefined;
  }
}

/** `guessed` is true if bytes were taken for Windows-1252. */
function decodeBytes(bytes: Uint8Array): { text: string; guessed?: boolean } {
  const order = utf16Order(bytes);
  if (order) return { text: new TextDecoder(order).decode(bytes) };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
  } catch {
    const declared = declaredDecoder(bytes);
    if (declared) return { text: declared.decode(bytes) };
    return { text: decodeMixed(bytes[0] === 0xef && bytes[1] === 0xbb ? bytes.subarray(3) : bytes), guessed: true };
  }
}

/** Another code page, read as Windows-1252, gives runs of characters that Western text does not have. */
function warnIfGarbled(file: SourceFile, diagnostics: DiagnosticList): void {
  for (const { 0: run, index: start } of file.text.matchAll(/[\u0080-\u02FF\u2013-\u2122]{2,}/g)) {
    if ((run.match(UNUSUAL) ?? []).length < 2) continue;
    const message = `this file is not UTF-8, and Windows-1252 gives '${run.slice(0, 20)}' here; if that is wrong, save it as UTF-8`;
    return diagnostics.warning("doubtful-encoding", message, { file, start, end: start + run.length });
  }
}

/** Piece by piece, since replacing millions of line ends at once takes ten times the memory of the text. */
function withLineFeeds(text: string): string {
  if (!text.includes("\r")) return text;
  const pieces: string[] = [];
  for (let start = 0, end: number; start < text.length; start = end) {
    end = text.indexOf("\n", start + PIECE) + 1 || text.length;
    pieces.push(text.slice(start, end).split(/\r\n?/).join("\n"));
  }
  return pieces.join("");
}

export function decode(name: string, content: FileContent, limits: Limits, diagnostics?: DiagnosticList): SourceFile {
  const place = startOf({ name, text: "" });
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw modelError("invalid-argument", "the content of a file is a string or a Uint8Array", place);
  }
  if (content.length > limits.fileSize)
    throw modelError("limit", beyondLimit("the size of this file", limits, "fileSize"), place);
  const { text, guessed } = typeof content === "string" ? { text: content, guessed: false } : decodeBytes(content);
  const file = { name, text: withLineFeeds(text.startsWith("\uFEFF") ? text.slice(1) : text) };
  if (guessed && diagnostics) warnIfGarbled(file, diagnostics);
  return file;
}
