/** Whether Office wears a dark theme. Older versions give only its colours, and some give nothing. */
export function isDarkTheme(theme: Partial<Office.OfficeTheme> | undefined): boolean {
  if (typeof theme?.isDarkTheme === "boolean") return theme.isDarkTheme;
  const channels = /^#?(\w\w)(\w\w)(\w\w)$/.exec(theme?.bodyBackgroundColor ?? "");
  return channels !== null && channels.slice(1).reduce((sum, hex) => sum + parseInt(hex, 16), 0) < 3 * 128;
}
