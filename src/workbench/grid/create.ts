import { CalculationMode, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import {
  createUniver,
  type FUniver,
  type Injector,
  LifecycleService,
  LifecycleStages,
  LocaleType,
} from "@univerjs/presets";
import "@univerjs/preset-sheets-core/lib/index.css";

/** Univer's public face, and the services behind it for what that does not offer. */
export interface Grid {
  api: FUniver;
  services: Injector;
  /** Many services exist only once the first workbook has been drawn. */
  rendered: Promise<void>;
}

export function createGrid(container: HTMLElement): Grid {
  const { univer, univerAPI } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: english },
    presets: [
      UniverSheetsCorePreset({
        container,
        ribbonType: "simple",
        formula: { initialFormulaComputing: CalculationMode.FORCED },
        sheets: { disableForceStringAlert: true, disableForceStringMark: true },
      }),
    ],
  });
  const services = univer.__getInjector();
  return { api: univerAPI, services, rendered: services.get(LifecycleService).onStage(LifecycleStages.Rendered) };
}
