/** A number for a message: short, and free of binary rounding. */
export function formatNumber(value: number, digits = 8): string {
  return String(Number(value.toPrecision(digits)));
}

export function formatPercent(fraction: number, digits = 8): string {
  return `${formatNumber(100 * fraction, digits)}%`;
}

/** A whole number with thousands separators. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
