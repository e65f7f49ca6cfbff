import { drawPlot } from "../../src/taskpane/charts/draw";
import { plotOf } from "../../src/taskpane/charts/plot";
import { studySheet } from "../../src/taskpane/examples/study";
import { MemoryWorkbook } from "../../test/taskpane/support/memoryWorkbook";

/** Runs in a page: calculates the study sheet's own formulas, and draws each of its charts in a figure. */
export async function drawStudy(): Promise<void> {
  const sheet = studySheet();
  const workbook = new MemoryWorkbook();
  await workbook.addSheet(sheet);
  for (const chart of sheet.charts) {
    const plot = plotOf(chart, ({ row, column, rows }) =>
      Array.from({ length: rows }, (_, down) => workbook.valueAt(sheet.name, row + down, column)),
    );
    if (plot.series.some(({ values }) => values.includes(null))) throw new Error(`"${chart.title}" did not price.`);
    const figure = document.body.appendChild(document.createElement("figure"));
    drawPlot(figure.appendChild(document.createElement("canvas")), { ...plot, xTitle: "Parity" }, false);
  }
}
