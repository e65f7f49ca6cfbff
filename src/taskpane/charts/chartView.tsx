import { useEffect, useRef, type ReactElement } from "react";
import { drawPlot } from "./draw";
import type { Plot } from "./plot";

interface ChartViewProps {
  readonly plot: Plot;
  readonly dark?: boolean;
}

/** Fills its parent, which must have a size. */
export function ChartView({ plot, dark = false }: ChartViewProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => (canvas.current ? drawPlot(canvas.current, plot, dark) : undefined), [plot, dark]);
  const names = plot.series.map(({ name }) => name).join(", ");
  return (
    <div style={{ position: "relative", width: "100%", height: "100%" }}>
      <canvas ref={canvas} role="img" aria-label={`${plot.title ?? `Chart against ${plot.xTitle}`}: ${names}`} />
    </div>
  );
}
