import { RefixError } from "../../contract/errors";
import { rankCodePages } from "./codePages";

export interface DecodedText {
  readonly text: string;
  readonly notes: string[];
}

const SAMPLE_BYTES = 20_000;

function tryDecode(bytes: Uint8Array, label: string): string | undefined {
  const decoder = new TextDecoder(label, { fatal: true });
  try {
    // Streaming avoids a shortcut in Node 20 that reads Windows-1252 as Latin-1 and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function lineOf(character: string, text: string): number {
  return text.slice(0, text.indexOf(character)).split(/\r\n?|\n/).length;
}

function decodeAs(bytes: Uint8Array, label: string): string {
  const text = tryDecode(bytes, label);
  if (text !== undefined) return text;
  const line = lineOf("\ufffd", new TextDecoder(label).decode(bytes));
  throw new RefixError(`line ${line} is not valid ${label} text. Save the file again as CSV UTF-8.`);
}

/** The label that TextDecoder knows for an encoding as Windows or a person names it. */
export function encodingLabel(name: string): string {
  const aliases: Record<string, string> = { 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 65001: "utf-8" };
  const codePage = /^(?:cp|windows)?[-_ ]?(\d+)$/i.exec(name)?.[1];
  try {
    return new TextDecoder(codePage === undefined ? name : (aliases[codePage] ?? `cp${codePage}`)).encoding;
  } catch {
    throw new RefixError(`"${name}" is not a known encoding. Try utf-8, windows-1252, gbk, shift_jis, big5 or euc-kr.`);
  }
}

/** The encoding that the bytes themselves prove, by a byte-order mark or by UTF-16's zero bytes. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** A wrong guess garbles names, not digits, and the note shows a name so that it is noticed. */
function guessCodePage(bytes: Uint8Array): DecodedText {
  const asUtf8 = new TextDecoder().decode(bytes).replace(/\p{ASCII}+/gu, "");
  // UTF-8 with a stray byte is damaged, not legacy: as a code page, every good character would be garbled.
  if (asUtf8.replaceAll("\ufffd", "").length > 0.75 * asUtf8.length)
    return { text: decodeAs(bytes, "utf-8"), notes: [] };
  const fix = "save it as CSV UTF-8, or name its encoding";
  for (const label of rankCodePages(bytes)) {
    const text = tryDecode(bytes, label);
    if (text === undefined) continue;
    const example = /[^\s,;"]{0,12}\P{ASCII}[^\s,;"]{0,12}/u.exec(text)?.[0];
    return { text, notes: [`the text is not UTF-8, so it was read as ${label}. If "${example}" is garbled, ${fix}.`] };
  }
  throw new RefixError(`the text is not UTF-8, and its code page is unclear: ${fix}.`);
}

/** Marked text and valid UTF-8 speak for themselves, so one `encoding` can serve a mixed set of files. */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  const marked = markedEncoding(bytes);
  const text = marked === undefined ? tryDecode(bytes, "utf-8") : decodeAs(bytes, marked);
  if (text === undefined ? bytes.includes(0) : text.includes("\0")) {
    const line = lineOf("\0", text ?? new TextDecoder().decode(bytes));
    throw new RefixError(
      `line ${line} holds a zero byte, so this is neither text nor an xlsx workbook. Save the book as CSV UTF-8 or xlsx.`,
    );
  }
  if (text !== undefined) return { text, notes: [] };
  return encoding === undefined ? guessCodePage(bytes) : { text: decodeAs(bytes, encodingLabel(encoding)), notes: [] };
}
