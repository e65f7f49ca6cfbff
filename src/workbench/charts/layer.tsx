import { type FWorkbook, IRenderManagerService, SHEET_VIEWPORT_KEY } from "@univerjs/preset-sheets-core";
import { ICommandService } from "@univerjs/presets";
import { type CSSProperties, memo, type ReactElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { ChartView } from "../../taskpane/charts/chartView";
import { type Plot, plotOf } from "../../taskpane/charts/plot";
import type { Rectangle } from "../../taskpane/workbook";
import { SheetReader, toRange } from "../grid/cells";
import type { Grid } from "../grid/create";
import { chartsOf } from "./definitions";

/** The grid's scroll bars, which charts must not cover. */
const SCROLL_BAR_PIXELS = 12;

const Chart = memo(
  ({ plot }: { plot: Plot }): ReactElement => <ChartView plot={plot} dark={false} />,
  (before, now) => JSON.stringify(before) === JSON.stringify(now),
);

function Charts({ grid, workbook }: { grid: Grid; workbook: FWorkbook }): ReactElement | null {
  const sheet = workbook.getActiveSheet();
  const skeleton = sheet.getSkeleton();
  const scene = grid.services.get(IRenderManagerService).getRenderUnitById(workbook.getId())?.scene;
  const viewport = scene?.getViewport(SHEET_VIEWPORT_KEY.VIEW_MAIN);
  if (!skeleton || !viewport) return null;
  const zoom = sheet.getZoom();
  const reader = new SheetReader(sheet);
  const valuesOf = ({ row, column, rows }: Rectangle): unknown[] =>
    Array.from({ length: rows }, (_, index) => reader.value(row + index, column));
  const boxOf = (place: Rectangle): CSSProperties => {
    const range = toRange(place);
    const { startX, startY } = skeleton.getNoMergeCellWithCoordByIndex(range.startRow, range.startColumn);
    const { endX, endY } = skeleton.getNoMergeCellWithCoordByIndex(range.endRow, range.endColumn);
    return {
      left: (startX - viewport.viewportScrollX) * zoom - viewport.left,
      top: (startY - viewport.viewportScrollY) * zoom - viewport.top,
      width: (endX - startX) * zoom,
      height: (endY - startY) * zoom,
    };
  };
  const frame = { left: viewport.left, top: viewport.top, right: SCROLL_BAR_PIXELS, bottom: SCROLL_BAR_PIXELS };
  return (
    <div className="charts" style={frame}>
      {chartsOf(sheet).map((chart, index) => (
        <div className="chart" key={`${sheet.getSheetId()} ${index}`} style={boxOf(chart.place)}>
          <Chart plot={plotOf(chart, valuesOf)} />
        </div>
      ))}
    </div>
  );
}

/** Draws the active sheet's charts over the grid, from its present values. Returns a function that removes them. */
export function mountCharts(grid: Grid, workbook: FWorkbook): () => void {
  const host = document.createElement("div");
  const root = createRoot(host);
  let frame: number | undefined;
  const draw = (): void => {
    frame = undefined;
    const engine = grid.services.get(IRenderManagerService).getRenderUnitById(workbook.getId())?.engine;
    // Beside the grid's canvas, charts stay under its menus and its cell editor.
    if (!host.isConnected) engine?.getCanvasElement().after(host);
    flushSync(() => root.render(<Charts grid={grid} workbook={workbook} />));
  };
  const schedule = (): void => void (frame ??= requestAnimationFrame(draw));
  const subscription = grid.services.get(ICommandService).onCommandExecuted(schedule);
  schedule();
  return () => {
    subscription.dispose();
    if (frame !== undefined) cancelAnimationFrame(frame);
    root.unmount();
    host.remove();
  };
}
