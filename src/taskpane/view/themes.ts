import { createDarkTheme, createLightTheme, type BrandVariants, type Theme } from "@fluentui/react-components";

/** Shades of Excel's green, from the darkest. */
const GREEN: BrandVariants = {
  10: "#02160B",
  20: "#052912",
  30: "#07391C",
  40: "#094624",
  50: "#0A5325",
  60: "#0C5F32",
  70: "#0F703B",
  80: "#107C41",
  90: "#218D51",
  100: "#37A660",
  110: "#55B17E",
  120: "#60BD82",
  130: "#86CFA3",
  140: "#A0D8B9",
  150: "#CAEAD8",
  160: "#E7F5ED",
};

export const LIGHT_THEME: Theme = createLightTheme(GREEN);
export const DARK_THEME: Theme = createDarkTheme(GREEN);
