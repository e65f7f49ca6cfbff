// Writes docs/reference.md from the catalogues of functions, measures, labels and limits.
const { buildSync } = require("esbuild");
const { writeFileSync } = require("node:fs");
const path = require("node:path");
const prettier = require("prettier");

const entry = path.join(__dirname, "reference", "page.ts");
const [bundle] = buildSync({ entryPoints: [entry], bundle: true, platform: "node", write: false }).outputFiles;
const page = { exports: {} };
new Function("module", "require", bundle.text)(page, require);

const filepath = path.join(__dirname, "..", "docs", "reference.md");
prettier.format(page.exports.referencePage(), { filepath }).then((text) => writeFileSync(filepath, text));
