import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Title,
  Tooltip,
  type ChartDataset,
  type ChartOptions,
} from "chart.js";
import { format } from "numfmt";
import { roundStep, type Plot } from "./plot";

Chart.register(BarController, BarElement, CategoryScale, LinearScale, LineController, LineElement, PointElement);
Chart.register(Legend, Title, Tooltip);

type Kind = "line" | "bar";

const LIGHT = { text: "#424242", grid: "#EBEBEB", zero: "#B3B3B3" };
const DARK = { text: "#D6D6D6", grid: "#3D3D3D", zero: "#757575" };
const FAMILY = '"Segoe UI", Arial, sans-serif';

/** Draws `plot` to fill the canvas's parent, and returns what removes it. */
export function drawPlot(canvas: HTMLCanvasElement, plot: Plot, dark: boolean): () => void {
  const isLine = plot.kind === "line";
  const chart = new Chart<Kind>(canvas, {
    type: isLine ? "line" : "bar",
    data: { labels: plot.x.map((value) => (isLine ? value : String(value ?? ""))), datasets: datasetsOf(plot) },
    options: optionsOf(plot, dark ? DARK : LIGHT),
  });
  return () => chart.destroy();
}

function datasetsOf(plot: Plot): ChartDataset<Kind>[] {
  return plot.series.map(({ name, color, dashed, values }) => ({
    label: name,
    data: [...values],
    borderColor: color,
    backgroundColor: color,
    borderWidth: plot.kind === "line" ? 2 : 0,
    borderDash: dashed ? [5, 3] : [],
    pointRadius: 0,
  }));
}

function optionsOf(plot: Plot, colors: typeof LIGHT): ChartOptions<Kind> {
  const isLine = plot.kind === "line";
  const text = { color: colors.text, font: { family: FAMILY, size: 11 } };
  const ticks = { color: colors.text, font: { family: FAMILY, size: 10 } };
  const axisTitle = (title?: string): object => ({ ...text, display: title !== undefined, text: title, padding: 0 });
  return {
    animation: false,
    maintainAspectRatio: false,
    layout: { padding: 4 },
    interaction: { mode: "index", intersect: false },
    plugins: {
      title: {
        display: plot.title !== undefined,
        text: plot.title,
        color: colors.text,
        font: { family: FAMILY, size: 12, weight: "bold" },
        padding: { top: 2, bottom: 4 },
      },
      legend: {
        display: plot.series.length > 1,
        position: "bottom",
        labels: { ...text, boxWidth: 10, boxHeight: isLine ? 1 : 8, padding: 6 },
      },
    },
    scales: {
      x: isLine
        ? {
            type: "linear",
            min: plot.xRange?.[0],
            max: plot.xRange?.[1],
            title: axisTitle(plot.xTitle),
            ticks: {
              ...ticks,
              maxRotation: 0,
              autoSkipPadding: 0,
              stepSize: plot.xRange && roundStep(plot.xRange[1] - plot.xRange[0]),
            },
            grid: { color: colors.grid },
          }
        : {
            type: "category",
            title: axisTitle(plot.xTitle),
            ticks: { ...ticks, autoSkip: false, minRotation: 90, maxRotation: 90 },
            grid: { display: false },
          },
      y: {
        type: "linear",
        title: axisTitle(plot.yTitle),
        ticks: { ...ticks, maxTicksLimit: 8, callback: (value) => format(plot.yFormat, Number(value)) },
        grid: { color: ({ tick }) => (tick?.value === 0 ? colors.zero : colors.grid) },
      },
    },
  };
}
