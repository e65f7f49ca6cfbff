import { registerFunctions } from "../../functions/binding";
import { pool } from "../../functions/runtime";

// The page's one script. Formulas calculate as soon as it has run; the pane, many times its size, follows.
registerFunctions(pool.execute);

async function loadPane(): Promise<void> {
  await Office.onReady();
  try {
    await import(/* webpackChunkName: "pane" */ "./main");
  } catch (error) {
    document.body.textContent =
      "The Refix pane could not be loaded. Formulas still work. Reload the add-in to try again.";
    throw error;
  }
}

void loadPane();
