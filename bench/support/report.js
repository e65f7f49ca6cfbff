/** Prints rows of text under their headings. The first column is set left, and the others right. */
function printTable(title, headings, rows) {
  const lines = [headings, ...rows].map((row) => row.map(String));
  const widths = headings.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const pad = (text, column) => (column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column]));
  console.log(`\n${title}\n`);
  for (const line of lines) console.log(`  ${line.map(pad).join("  ")}`);
}

/** The rows with the largest `miss` either way, worst first. */
function worst(rows, count) {
  const size = ({ miss }) => (Number.isNaN(miss) ? Infinity : Math.abs(miss));
  return [...rows].sort((left, right) => size(right) - size(left)).slice(0, count);
}

function rootMeanSquare(rows) {
  return Math.sqrt(rows.reduce((sum, { miss }) => sum + miss ** 2, 0) / rows.length);
}

module.exports = { printTable, rootMeanSquare, worst };
