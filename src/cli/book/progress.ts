import type { Progress } from "../../functions/pool";

const BAR_WIDTH = 20;
const ERASE_LINE = "\r\x1b[K";

/** Redraws one line on a terminal, and erases it when the work is done. A log or a pipe gets nothing. */
export function progressBar(stream: Pick<NodeJS.WriteStream, "isTTY" | "write">): (progress: Progress) => void {
  let shown: number | undefined;
  return ({ done, total }) => {
    const percent = done < total ? Math.floor((100 * done) / total) : undefined;
    if (!stream.isTTY || process.env.TERM === "dumb" || percent === shown) return;
    shown = percent;
    const bar = "#".repeat(Math.floor(((percent ?? 0) * BAR_WIDTH) / 100)).padEnd(BAR_WIDTH, ".");
    stream.write(percent === undefined ? ERASE_LINE : `${ERASE_LINE}Pricing [${bar}] ${done} of ${total}`);
  };
}
