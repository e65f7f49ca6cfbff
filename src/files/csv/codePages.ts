interface CodePage {
  readonly label: string;
  /** Over bytes: one everyday character of the page's languages, or a short run of them. */
  readonly common: RegExp;
  /** Roughly how many values a byte of such a character takes. The fewer, the more a match proves. */
  readonly choices: number;
  /** Korean's everyday bytes are everyday Chinese too, so a character or two must not be enough. */
  readonly handicap?: number;
}

/** In the order of preference among equals. */
const CODE_PAGES: readonly CodePage[] = [
  {
    label: "windows-1252",
    common:
      /[\x80\x85\x91-\x97\x99\xa0\xae](?![\xa1-\xff])|[\xa3\xa5\xa7\xb0](?![A-z\xa1-\xff])|(?<![\xa1-\xff\x81-\x83])[\xc0-\xff\x8c\x9c]{1,2}(?![\xa1-\xff])/g,
    choices: 30,
  },
  { label: "gbk", common: /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/g, choices: 55 },
  { label: "shift_jis", common: /[\x81-\x83\x88-\x98][\x40-\xfc]/g, choices: 60 },
  { label: "euc-kr", common: /[\xb0-\xc8][\xa1-\xfe]/g, choices: 45, handicap: 1 },
  { label: "big5", common: /[\xa1\xa4-\xc6][\x40-\xfe]/g, choices: 75 },
  {
    label: "windows-1251",
    common: /(?<![A-z\xc0-\xff])(?:[\xc0-\xdf]?[\xe0-\xff]{2,}|[\xc0-\xdf]{3})(?![A-z\xa1-\xff])/g,
    choices: 25,
  },
  {
    label: "windows-1250",
    common: /(?<![\x80-\xff])[\x8a-\x8f\x9a-\x9f\xa3\xa5\xaf\xb3\xb9\xbe-\xff]{1,3}(?![\x80-\xff])/g,
    choices: 80,
  },
];

/** What a byte costs that no everyday character explains, in the same terms as `choices`. */
const UNEXPLAINED = 1000;
const SAMPLE_BYTES = 1_000_000;

function countHighBytes(text: string): number {
  return text.replace(/[^\x80-\xff]+/g, "").length;
}

/**
 * Legacy code pages, likeliest first. Detectors that count letters need more prose than the few names in a book,
 * so this asks which page explains the bytes above ASCII as its everyday characters.
 */
export function rankCodePages(bytes: Uint8Array): string[] {
  const start = Math.max(bytes.findIndex((byte) => byte >= 0x80) - 1, 0);
  const text = Array.from(bytes.subarray(start, start + SAMPLE_BYTES), (byte) => String.fromCharCode(byte)).join("");
  // A name that is repeated on every row is no more evidence than one.
  const sample = [...new Set(text.split(/[^@-\xff]+/))].join(" ");
  const total = countHighBytes(sample);
  return CODE_PAGES.map(({ label, common, choices, handicap = 0 }) => {
    const unexplained = countHighBytes(sample.replace(common, ""));
    return { label, cost: handicap + (total - unexplained) * Math.log(choices) + unexplained * Math.log(UNEXPLAINED) };
  })
    .sort((first, second) => first.cost - second.cost)
    .map(({ label }) => label);
}
