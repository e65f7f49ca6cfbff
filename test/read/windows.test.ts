import type { Cell } from "../../src/sheet/cells";
import { BOND, day, more, read, refusal } from "./sheet";

const [A, B, C] = [47000, 47300, 47600];
const at = (serial: number) => ({ serial });
const labelled = (...rows: Cell[][]) => ({ bond: [...BOND, ...rows] });

describe("calls and puts", () => {
  test("a missing To is the next From in time, else maturity", () => {
    const calls = [
      ["From", "Price", "On"],
      [C, 101],
      [A, 103],
      [null, 110, A + 5],
      [B, 102],
    ];
    expect(read({ calls }).bond.calls).toEqual([
      { from: at(C), price: 101 },
      { from: at(A), to: at(B), price: 103 },
      { from: at(A + 5), to: at(A + 5), price: 110 },
      { from: at(B), to: at(C), price: 102 },
    ]);
  });

  test("a put is on a Date, or in a window", () => {
    const puts = [["Date", "From", "Trigger", "Days"], [A], [null, B, 70, "30 of 30"]];
    expect(read({ puts }).bond.puts).toEqual([
      { from: at(A), to: at(A) },
      { from: at(B), trigger: 0.7, days: 30, window: 30 },
    ]);
    expect(read({ puts: [["2029-03-15"]] }).bond.puts).toEqual([{ from: day("2029-03-15"), to: day("2029-03-15") }]);
  });

  test("Trigger price is a fraction of the current conversion price", () => {
    const calls = [
      ["Date", "To", "Trigger price"],
      [A, B, "$81.25"],
    ];
    expect(read({ calls, ...labelled(["Initial conversion price", 70]) }).bond.calls).toEqual([
      { from: at(A), to: at(B), trigger: 1.3 },
    ]);
  });

  test.each([
    [
      [
        ["Date", "Price"],
        [A, 100],
      ],
      /From.*On/,
    ],
    [[[A, 100]], /To in calls row 1 is 100, which looks like a price/],
    [[[A, 1.02]], /looks like a price/],
    [[[2, 104]], /looks like a price/],
    [
      [
        ["On", "To"],
        [A, B],
      ],
      /one day only/,
    ],
    [
      [
        ["From", "Trigger"],
        [A, 0.9],
      ],
      /Trigger price/,
    ],
    [
      [
        ["From", "Trigger price"],
        [A, 50],
      ],
      /80%/,
    ],
    [
      [
        ["From", "Trigger", "Trigger price"],
        [A, 1.3, 90],
      ],
      /144%/,
    ],
    [
      [
        ["From", "Days"],
        [A, 20],
      ],
      /no Trigger/,
    ],
    [
      [
        ["From", "Trigger", "Window"],
        [A, 1.3, 30],
      ],
      /Days is missing/,
    ],
    [[[A, B, 100, 1.3, 30, 20]], /more than its Window/],
    [
      [
        ["From", "Type"],
        [A, "Put"],
      ],
      /two tables/,
    ],
  ])("the calls %j are refused", (calls, words) => expect(refusal({ calls })).toMatch(words));

  test("To may be the word Maturity, and Price the word Par", () => {
    expect(read({ calls: [[A, "Maturity", "Par"], [B]] }).bond.calls?.[0]).toEqual({
      from: at(A),
      to: at(47922),
      price: 100,
    });
  });

  test("without a header, a blank date is not taken for a margin", () => {
    expect(refusal({ puts: [[0, 1]] })).toContain("no Date");
    expect(refusal({ calls: [[0, B]] })).toContain("no From");
  });

  test("a put's trigger over 100% is refused", () => {
    expect(
      refusal({
        puts: [
          ["From", "Trigger"],
          [A, 130],
        ],
      }),
    ).toContain("Trigger price");
  });

  test.each(["Call trigger price", "Call days", "Call price", "Call to", "Put price", "Dividend amount"])(
    "%s alone is refused",
    (label) => expect(refusal(labelled([label, 100]))).toMatch(/there is no (Call from|Put date|Dividend ex-date)/),
  );

  test("labels beside a table must repeat one of its rows", () => {
    const puts = [
      [A, 100],
      [B, 101],
    ];
    expect(read({ ...labelled(["NXT_PUT_DT", A], ["NXT_PUT_PX", 100]), puts })).toEqual(read({ puts }));
    expect(refusal({ ...labelled(["Put date", C]), puts })).toContain("no such row");
  });

  describe("overrides", () => {
    const calls = [
      ["From", "To", "Trigger", "Days"],
      [A, B, 1.3, 20],
      [B, C],
    ];
    const hard = { from: at(B), to: at(C) };
    const overridden = (...items: Cell[]) => read({ calls, more: more(...items) }).bond.calls;

    test("set a column, but give a hard call no trigger", () => {
      expect(overridden("Call trigger price", 100)).toEqual([{ from: at(A), to: at(B), trigger: 1.6, days: 20 }, hard]);
      expect(overridden("Call price", 102)?.map(({ price }) => price)).toEqual([102, 102]);
      expect(overridden("Call trigger", 0)).toEqual([{ from: at(A), to: at(B) }, hard]);
    });

    test("remove the schedule", () => {
      expect(overridden("Calls", "None")).toBeUndefined();
      expect(read({ ...labelled(["Call from", A]), more: more("Calls", "None") })).toEqual(read());
      expect(read({ ...labelled(["Call from", A], ["Call price", 101]), more: more("Call from", "None") })).toEqual(
        read(),
      );
    });

    test("move the date of one row only", () => {
      const moved = read({ ...labelled(["Call from", A], ["Call trigger", 130]), more: more("Call on", B) });
      expect(moved.bond.calls).toEqual([{ from: at(B), to: at(B), trigger: 1.3 }]);
      expect(refusal({ calls, more: more("Call from", C) })).toContain("2 rows");
    });
  });
});
