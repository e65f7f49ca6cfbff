import { readFileSync } from "node:fs";
import path from "node:path";
import { CB } from "../../src";

const readme = readFileSync(path.join(__dirname, "../../README.md"), "utf8");

test("the README's first formulas give what it says", async () => {
  const rows = readme.match(/^\| \d .*$/gm).map((line) => line.split("|").map((cell) => cell.trim()));
  const bond = rows.slice(0, 4).map((cells) => cells.slice(2, 4));
  const market = rows.map((cells) => cells.slice(5, 7));
  expect(readme).toContain(`\`=CB.PRICE(A1:B4, D1:E5)\` gives ${(await CB.PRICE(bond, market)).toFixed(2)}`);
  expect(readme).toContain(`\`=CB.DELTA(A1:B4, D1:E5)\` gives ${(await CB.DELTA(bond, market)).toFixed(3)}`);
});
