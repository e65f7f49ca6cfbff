// Writes docs/reference.md from the catalogues of functions, measures, labels and limits.
const { writeFileSync } = require("node:fs");
const path = require("node:path");
const prettier = require("prettier");
const { evaluate } = require("./lib/evaluate");

const { referencePage } = evaluate(path.join(__dirname, "reference", "page.ts"));
const filepath = path.join(__dirname, "..", "docs", "reference.md");
prettier.format(referencePage(), { filepath }).then((text) => writeFileSync(filepath, text));
