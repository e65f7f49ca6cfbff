import { inlineExecutor } from "../../../src/sheet";
import { mountPane } from "../../../src/taskpane/mount";
import { MemoryWorkbook } from "./memoryWorkbook";

// The pane in a browser, over a workbook in memory. Tests reach both through `window`.
const workbook = new MemoryWorkbook();
const page = { workbook, pane: undefined, reportProgress: undefined };
const progress = (listener) => {
  page.reportProgress = listener;
  return () => undefined;
};
page.pane = mountPane(document.getElementById("pane"), {
  workbook,
  execute: inlineExecutor,
  progress,
  host: { name: "Memory" },
});
Object.assign(window, { page });
