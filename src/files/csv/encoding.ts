import { analyse } from "chardet";
import { RefixError } from "../../contract/errors";

export interface DecodedText {
  readonly text: string;
  readonly notes: string[];
}

/**
 * Legacy code pages, each with what shows that it is the wrong one: characters or mixtures that no ordinary
 * sheet in its languages holds.
 */
const CODE_PAGES: readonly { label: string; detectedAs: string; unlikely: RegExp }[] = [
  {
    label: "windows-1252",
    detectedAs: "",
    unlikely:
      /[\x80-\x9fƒ†‡ˆ‹›˜¦¨¬¯¸]|[^\0-\x7f\xa0]{4}|[^\0-\x7f\xa0][¡-¨ª-¬¯-´¶-º¼-¿×÷]|[¡-©¬-º¼-¾‚×÷][À-ÿ]|[ÐÞðþ]{2}/,
  },
  { label: "gbk", detectedAs: "GB18030", unlikely: /[\p{Co}\p{sc=Hira}\p{sc=Kana}\p{sc=Bopo}\p{sc=Cyrl}]/u },
  { label: "shift_jis", detectedAs: "Shift_JIS", unlikely: /\p{Co}|[｡-ﾟ]\p{sc=Han}[｡-ﾟ]/u },
  { label: "big5", detectedAs: "Big5", unlikely: /\p{Co}/u },
  { label: "euc-kr", detectedAs: "EUC-KR", unlikely: /[\p{Co}\x80-\x9f]|\p{sc=Hang}\p{sc=Han}\p{sc=Hang}/u },
  { label: "windows-1251", detectedAs: "windows-1251", unlikely: /[a-z][А-я]|[А-я][a-z]|[а-я][А-Я]{2}|[Ђ-Џђ-џ]{2}/ },
  { label: "windows-1250", detectedAs: "windows-1250", unlikely: /[\x80-\x9f]|[^\0-\x7f]{5}/ },
];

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

function decodeAs(bytes: Uint8Array, label: string): string {
  const text = tryDecode(bytes, label);
  if (text !== undefined) return text;
  const lines = new TextDecoder(label).decode(bytes).split(/\r\n?|\n/);
  const line = lines.findIndex((each) => each.includes("\ufffd")) + 1;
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

/** A book is mostly digits, which would drown the few words that tell code pages apart. */
function foreignWords(bytes: Uint8Array): Uint8Array {
  const kept: number[] = [];
  for (let start = 0, end = 0; end <= bytes.length && kept.length < SAMPLE_BYTES; end++) {
    if (end < bytes.length && bytes[end] >= 0x40) continue;
    const word = bytes.subarray(start, Math.min(end, start + SAMPLE_BYTES));
    if (word.some((byte) => byte >= 0x80)) kept.push(...word, 0x20);
    start = end + 1;
  }
  return Uint8Array.from(kept);
}

function guessCodePage(bytes: Uint8Array): DecodedText {
  const matches = analyse(foreignWords(bytes));
  const readings = CODE_PAGES.flatMap(({ label, detectedAs, unlikely }) => {
    const text = tryDecode(bytes, label);
    if (text === undefined || unlikely.test(text)) return [];
    const confidence = detectedAs === "" ? Infinity : matches.find(({ name }) => name === detectedAs)?.confidence;
    return [{ label, text, confidence: confidence ?? 0 }];
  });
  if (readings.length === 0) {
    throw new RefixError(
      "the text is not UTF-8, and its code page is unclear. Save it as CSV UTF-8, or name its encoding.",
    );
  }
  const best = readings.reduce((first, second) => (second.confidence > first.confidence ? second : first));
  const example = /[^\0-\x20,;"]{0,12}[^\0-\x7f][^\0-\x20,;"]{0,12}/.exec(best.text)?.[0] ?? "";
  const note = `the text is not UTF-8, so it was read as ${best.label}. If "${example}" is garbled, save it as CSV UTF-8, or name its encoding.`;
  return { text: best.text, notes: [note] };
}

/** Marked text and valid UTF-8 speak for themselves, so one `encoding` can serve a mixed set of files. */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  const marked = markedEncoding(bytes);
  const text = marked === undefined ? tryDecode(bytes, "utf-8") : decodeAs(bytes, marked);
  if (text === undefined ? bytes.includes(0) : text.includes("\0")) {
    throw new RefixError("this is neither text nor an xlsx workbook. Save the book as CSV UTF-8 or xlsx.");
  }
  if (text !== undefined) return { text, notes: [] };
  return encoding === undefined ? guessCodePage(bytes) : { text: decodeAs(bytes, encodingLabel(encoding)), notes: [] };
}
