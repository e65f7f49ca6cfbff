import { layOut, referenceCase } from "./bonds";
import { eventually } from "../support/eventually";
import { SMALL_WORKBOOK, type Tab, useWorkbench } from "./driver";

const { newProfile, openTab } = useWorkbench();
const { expected, tolerance } = referenceCase("coupon-plain");
const stored = (tab: Tab) => tab.page.evaluate(() => ({ ...localStorage }));

let tab: Tab;
afterEach(() => tab.page.context().close());

test("work survives a reload, even straight after typing", async () => {
  tab = await openTab(await newProfile(SMALL_WORKBOOK));
  await tab.type("A12", `=CB.PRICE(${await layOut(tab, "coupon-plain")})`);
  await tab.sees("Saved in this browser");
  // No timer runs from here on, so only the save on leaving can keep the last entry.
  await tab.startTyping("A13", "last words");
  await tab.page.evaluate("window.setTimeout = () => 0");
  await tab.page.keyboard.press("Enter");
  await tab.sees("Saving…");
  await tab.reload();
  await tab.expectValues("A13", [["last words"]]);
  await tab.expectNear("A12", expected.price, tolerance);
});

test("a workbook stored as version 1 opens with its formulas, name, text and chart", async () => {
  tab = await openTab(await newProfile(SMALL_WORKBOOK));
  await tab.expectNear("A10", expected.price, tolerance);
  await tab.expectNear("B14", 120, 1e-9);
  await tab.expectValues("A8", [["007"]]);
  await tab.page.locator(".chart canvas").waitFor();
});

test("a damaged workbook and a newer one are reported, downloadable and never replaced", async () => {
  const old = { "refix.workbench.a": '{"version":1,"workbook":{"she', "refix.workbench.b": '{"version":999,"x":1}' };
  tab = await openTab(await newProfile(old));
  await tab.sees(/cannot be opened: it is damaged/);
  await tab.sees(/cannot be opened: a newer release/);
  expect(Object.values(old)).toContain(String(await tab.download("Download it")));

  await tab.type("A60", "new work");
  await tab.reload();
  await tab.expectValues("A60", [["new work"]]);
  expect(await stored(tab)).toMatchObject(old);
});

test("a full store is reported, leaves the last save whole, and is tried again", async () => {
  tab = await openTab(await newProfile(SMALL_WORKBOOK));
  const before = await stored(tab);
  await tab.page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        localStorage.filler = (localStorage.filler ?? "") + "x".repeat(size);
      } catch {
        // A smaller piece may fit.
      }
    }
  });
  await tab.type("A61", "too much");
  await tab.sees(/not saved: this browser's storage is full/);
  expect(await stored(tab)).toMatchObject(before);

  const asked = tab.page.waitForEvent("dialog");
  await tab.page.close({ runBeforeUnload: true });
  await (await asked).dismiss();

  await tab.page.evaluate(() => localStorage.removeItem("filler"));
  await tab.type("A62", "fits");
  await tab.sees("Saved in this browser");
  await tab.reload();
  await tab.expectValues("A61:A62", [["too much"], ["fits"]]);
});

test("without storage the workbench still works, and says that nothing is kept", async () => {
  const profile = await newProfile();
  await profile.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("Access is denied.", "SecurityError");
        },
      });
    }
  });
  tab = await openTab(profile);
  await tab.type("A60", "unsaved");
  await tab.sees(/not saved: this browser does not allow storage/);

  await tab.click("Workbooks");
  const asked = tab.page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
  await tab.click("New from examples");
  await asked;
  await tab.expectValues("A60", [["unsaved"]]);
});

test("two tabs that edit one workbook both keep their work", async () => {
  tab = await openTab(await newProfile(SMALL_WORKBOOK));
  const other = await openTab(tab.page.context());
  await other.type("A61", "second tab");
  await tab.sees(/Another tab has changed this workbook\./);
  await tab.page.bringToFront();
  await tab.type("A61", "first tab");
  await tab.sees(/this tab now keeps its own copy/);
  await eventually(async () => expect(Object.keys(await stored(tab))).toHaveLength(2));

  await other.reload();
  await other.expectValues("A61", [["second tab"]]);
  await tab.reload();
  await tab.expectValues("A61", [["first tab"]]);
});
