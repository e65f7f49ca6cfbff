import { inlineExecutor } from "../../src/sheet";
import { Session } from "../../src/taskpane/session/session";
import { canApply, type PaneState } from "../../src/taskpane/session/state";
import { at } from "./support/memoryWorkbook";
import { BOND, expectReferencePrice, hardCall, referenceCase, TERMS } from "./support/sheets";

let stop: () => void;
afterEach(() => stop());

function until(session: Session, holds: (state: PaneState) => unknown): Promise<PaneState> {
  return new Promise((resolve) => {
    const check = () => holds(session.store.state) && resolve(session.store.state);
    session.store.subscribe(check);
    check();
  });
}

/** The pane on A12, with 30 days' notice entered and worked out. */
async function withNotice(more = {}) {
  const workbook = await hardCall({ A13: `=CB.DELTA(${TERMS})`, ...more });
  workbook.select("A12");
  const session = new Session(workbook, inlineExecutor);
  stop = session.start();
  await until(session, ({ preview }) => preview);
  session.edit({ "Notice days": "30" });
  await until(session, canApply);
  return { workbook, session, before: workbook.content() };
}

const failure = (text: RegExp) => ({ intent: "error", text: expect.stringMatching(text) });

test("the preview has the reference figures, and nothing is written before Apply", async () => {
  const { workbook, session } = await withNotice();
  const { withTerms, without, stockPrices } = session.store.state.preview;
  expectReferencePrice(withTerms.price, "notice-30");
  expectReferencePrice(without.price, "hard-call");
  expect(Math.abs(withTerms.delta - referenceCase("notice-30").expected.delta)).toBeLessThan(0.002);
  // With no notice the issuer calls by the time that parity reaches the call price and a little accrued.
  expect(without.callLevel).toBeLessThan(1.045 * 62.5);
  expect(withTerms.prices).toHaveLength(stockPrices.length);
  expect(workbook.content()).toEqual((await hardCall({ A13: `=CB.DELTA(${TERMS})` })).content());
});

test("Apply gives the previewed price, and Revert works from any cell", async () => {
  const { workbook, session, before } = await withNotice();
  const { price } = session.store.state.preview.withTerms;
  await Promise.all([session.apply(), session.apply()]);
  expect(workbook.cell("A12").value).toBe(price);
  expect((await until(session, ({ draft }) => !draft["Notice days"])).plan).toBeUndefined();
  workbook.select("Z9");
  await until(session, ({ subject }) => subject.kind === "other");
  await session.revert();
  expect(workbook.content()).toEqual(before);
  expect(session.store.state.canRevert).toBe(false);
});

test("entries survive a click elsewhere, and come back on any of the bond's formulas", async () => {
  const { workbook, session } = await withNotice();
  workbook.select("E2");
  await until(session, ({ subject }) => subject.kind === "other");
  workbook.select("A13");
  expect((await until(session, canApply)).draft).toEqual({ "Notice days": "30" });
});

test("a slow answer about an earlier selection is dropped", async () => {
  const { workbook, session } = await withNotice({ A20: [...BOND, ["Name", "Slow"]], A30: "=CB.PRICE(A20:B27,D1:E6)" });
  let release: (value?: unknown) => void;
  await new Promise((asked) => {
    workbook.beforeRead = async (areas) => areas[0]?.row === 19 && new Promise((resolve) => asked((release = resolve)));
    workbook.select("A30");
  });
  workbook.select("Z9");
  release();
  const { subject } = await until(session, ({ subject }) => subject.kind !== "bond" || subject.bond.title === "Slow");
  expect(subject.kind).toBe("other");
});

test("a sheet whose market ticks without end can still be edited", async () => {
  const { workbook, session } = await withNotice();
  let stockPrice = 62;
  const feed = setInterval(() => void workbook.type({ E2: (stockPrice += 0.01) }), 40);
  try {
    session.edit({ "Notice days": "60" });
    await until(session, canApply);
    await session.apply();
    expect(workbook.cell("M2").value).toBe(60);
  } finally {
    clearInterval(feed);
  }
});

test("Apply waits for the preview of the latest entry", async () => {
  const { workbook, session, before } = await withNotice();
  session.edit({ "Notice days": "60" });
  await session.apply();
  expect(workbook.content()).toEqual(before);
});

test("the pane stays on its bond while a table is picked", async () => {
  const { workbook, session } = await withNotice({
    "Filing!A1": [
      ["Date", 50, 90],
      [47922, 2, 1],
    ],
  });
  session.setPicking(true);
  workbook.select("Filing!A1:C2");
  await until(session, ({ selected }) => selected?.sheet === "Filing");
  await session.pickSelection();
  await until(session, canApply);
  await session.apply();
  expect(workbook.cell("A12").formula).toContain('"Make-whole table",Filing!$A$1:$C$2');
});

describe("nothing is half made", () => {
  test("when a planned cell has been filled since the preview", async () => {
    const { workbook, session } = await withNotice();
    await workbook.type({ M2: "mine" });
    const before = workbook.content();
    await session.apply();
    expect(session.store.state.notice).toEqual(failure(/sheet has changed/));
    expect(workbook.content()).toEqual(before);
    expect((await until(session, canApply)).plan.steps[0]).toContain("O2:P2");
  });

  test("when one of the sheets is protected", async () => {
    const { workbook, session, before } = await withNotice({ "Risk!A1": "=CB.VEGA(Sheet1!A1:B9,Sheet1!D1:E6)" });
    workbook.protectedSheets = ["Risk"];
    await session.apply();
    expect(session.store.state.notice).toEqual(failure(/"Risk" is protected/));
    expect(workbook.content()).toEqual(before);
  });

  test("while a cell is being edited, and Apply works afterwards", async () => {
    const { workbook, session, before } = await withNotice();
    workbook.isEditing = true;
    await session.apply();
    expect(session.store.state.notice).toEqual(failure(/being edited/));
    expect(workbook.content()).toEqual(before);
    workbook.isEditing = false;
    await until(session, canApply);
    await session.apply();
    expectReferencePrice(workbook.cell("A12").value, "notice-30");
  });

  test.each([0, 1, 2, 3, 4])("when write %i fails", async (failing) => {
    const { workbook, session, before } = await withNotice();
    let count = 0;
    workbook.beforeEdit = () => {
      if (count++ === failing) throw new Error("The network dropped.");
    };
    await session.apply();
    expect(session.store.state.notice).toEqual(failure(/^The network dropped. Nothing was changed.$/));
    expect(workbook.content()).toEqual(before);
    expect(session.store.state.draft).toEqual({ "Notice days": "30" });
  });

  test("when a cell silently drops what is written, as part of a merged one does", async () => {
    const { workbook, session, before } = await withNotice();
    const write = workbook.write.bind(workbook);
    workbook.write = (edits) => write(edits.filter(({ value }) => value !== 30));
    await session.apply();
    expect(session.store.state.notice).toEqual(failure(/M2 did not take .* Nothing was changed/));
    expect(workbook.content()).toEqual(before);
  });

  test("when the undoing fails too, once Revert has been pressed", async () => {
    const { workbook, session, before } = await withNotice();
    workbook.beforeEdit = ({ formula }) => (workbook.isEditing = formula?.includes("DELTA") ?? false);
    await session.apply();
    expect(session.store.state.notice).toEqual(failure(/Press Revert/));
    [workbook.isEditing, workbook.beforeEdit] = [false, () => undefined];
    await session.revert();
    expect(workbook.content()).toEqual(before);
  });

  test("when a cell has been changed between Apply and Revert", async () => {
    const { workbook, session, before } = await withNotice();
    await session.apply();
    await workbook.type({ M2: 45 });
    const edited = workbook.content();
    await session.revert();
    expect(session.store.state.notice).toEqual(failure(/Sheet1!M2 has been changed/));
    expect(workbook.content()).toEqual(edited);
    await workbook.write([{ address: at("M2"), value: 30 }]);
    await session.revert();
    expect(workbook.content()).toEqual(before);
  });
});
