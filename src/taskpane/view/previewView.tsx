import { Caption1 } from "@fluentui/react-components";
import { format } from "numfmt";
import { useMemo, type ReactElement } from "react";
import type { Convertible } from "../../contract/terms";
import type { Figures, Preview } from "../bond/preview";
import { ChartView } from "../charts/chartView";
import type { Plot } from "../charts/plot";
import { FORMATS, SERIES_COLORS } from "../examples/look";
import { useCommonStyles } from "./styles";

interface PreviewViewProps {
  readonly preview: Preview;
  readonly convertible: Convertible;
  readonly outdated: boolean;
  readonly dark: boolean;
}

const ROWS: readonly [name: string, figure: Exclude<keyof Figures, "prices">, numberFormat: string][] = [
  ["Price", "price", FORMATS.three],
  ["Delta", "delta", FORMATS.three],
  ["Issuer calls at stock", "callLevel", FORMATS.two],
];

export function PreviewView({ preview, convertible, outdated, dark }: PreviewViewProps): ReactElement {
  const styles = useCommonStyles();
  const { stockPrice } = preview.convertible.market;
  const isStale = outdated || JSON.stringify(convertible) !== JSON.stringify(preview.convertible);
  const plot = useMemo(() => plotPreview(preview, stockPrice), [preview, stockPrice]);
  return (
    <section aria-label="Preview" aria-busy={isStale} className={styles.stack} style={{ opacity: isStale ? 0.45 : 1 }}>
      <table className={styles.figures}>
        <tbody>
          <tr>
            <th scope="col">These terms</th>
            <th scope="col">With</th>
            <th scope="col">Without</th>
            <th scope="col">Change</th>
          </tr>
          {ROWS.map(([name, figure, numberFormat]) => (
            <FigureRow
              key={name}
              name={name}
              numberFormat={numberFormat}
              withTerms={preview.withTerms[figure]}
              without={preview.without[figure]}
            />
          ))}
        </tbody>
      </table>
      {Boolean(convertible.bond.calls?.length) && preview.withTerms.callLevel === undefined && (
        <Caption1 className={styles.quiet}>With these terms the issuer would not call on its next call date.</Caption1>
      )}
      <div style={{ height: "clamp(170px, 100vh - 570px, 280px)" }}>
        <ChartView plot={plot} dark={dark} />
      </div>
    </section>
  );
}

interface FigureRowProps {
  readonly name: string;
  readonly numberFormat: string;
  readonly withTerms?: number;
  readonly without?: number;
}

function FigureRow({ name, numberFormat, withTerms, without }: FigureRowProps): ReactElement {
  const change = withTerms === undefined || without === undefined ? undefined : withTerms - without;
  const show = (value: number | undefined): string => (value === undefined ? "–" : format(numberFormat, value));
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>
        <b>{show(withTerms)}</b>
      </td>
      <td>{show(without)}</td>
      <td>{show(change).replace(/^(?=[0.,]*[1-9])/, "+")}</td>
    </tr>
  );
}

function plotPreview({ withTerms, without, stockPrices, parities }: Preview, stockPrice: number): Plot {
  return {
    kind: "line",
    xTitle: `Stock price (now ${format(FORMATS.two, stockPrice)})`,
    yTitle: "Points",
    yFormat: "0",
    x: stockPrices,
    series: [
      { name: "With", color: SERIES_COLORS.green, values: withTerms.prices },
      { name: "Without", color: SERIES_COLORS.orange, values: without.prices, dashed: true },
      { name: "Parity", color: SERIES_COLORS.grey, values: parities, dashed: true },
    ],
  };
}
