import { Field, ProgressBar, tokens } from "@fluentui/react-components";
import { useEffect, useState, type ReactElement } from "react";
import { formatCount } from "../../contract/format";
import type { Progress } from "../../functions/pool";
import type { Unsubscribe } from "../workbook";

export type ProgressSource = (listener: (progress: Progress) => void) => Unsubscribe;

/** A recalculation that is over sooner than this shows nothing. */
const LONG_MILLISECONDS = 400;

export function RecalculationProgress({ source }: { readonly source: ProgressSource }): ReactElement | null {
  const [{ done, total }, setProgress] = useState<Progress>({ done: 0, total: 0 });
  const [isLong, setLong] = useState(false);
  const isRunning = done < total;
  useEffect(() => source(setProgress), [source]);
  useEffect(() => {
    setLong(false);
    const timer = isRunning ? setTimeout(() => setLong(true), LONG_MILLISECONDS) : undefined;
    return () => clearTimeout(timer);
  }, [isRunning]);
  if (!isRunning || !isLong) return null;
  return (
    <Field
      hint={`Pricing: ${formatCount(done)} of ${formatCount(total)}`}
      style={{ padding: `0 ${tokens.spacingHorizontalM}` }}
    >
      <ProgressBar aria-label="Recalculation" value={done} max={total} thickness="large" />
    </Field>
  );
}
