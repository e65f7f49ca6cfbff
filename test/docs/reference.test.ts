import { readFileSync } from "node:fs";
import { join } from "node:path";
import { referencePage } from "../../scripts/reference/page";

/** Formatting only pads tables and escapes characters. */
const unformatted = (text: string) =>
  text
    .replace(/-{3,}/g, "-")
    .replace(/[ \\\r]/g, "")
    .split("\n");

test("docs/reference.md is current (if not, run npm run reference)", () => {
  const written = readFileSync(join(__dirname, "../../docs/reference.md"), "utf8");
  expect(unformatted(written)).toEqual(unformatted(referencePage()));
});
