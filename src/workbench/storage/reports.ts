import type { Session } from "../session";
import { download } from "../shell/download";
import type { Notice } from "../shell/notices";
import type { Kept } from "./store";

export function downloadKept({ key, text }: Kept): void {
  download(`${key}.json`, text);
}

export function unreadableNotice(kept: Kept, problem: string): Notice {
  return {
    intent: "warning",
    text: `A workbook kept in this browser cannot be opened: ${problem}. It is left as it was, and your new work is kept apart from it.`,
    actions: [{ label: "Download it", run: () => downloadKept(kept) }],
  };
}

/** Tells the user whenever work is not being kept, or another tab has touched it. */
export function reportStorage(session: Session): void {
  const { autosave, notices } = session;
  const saveAsFile = { label: "Save as xlsx", run: () => void session.saveFile() };
  autosave.state.subscribe((state) => {
    if (state === "full" || state === "unavailable") {
      const text =
        state === "full"
          ? "Your latest changes are not saved: this browser's storage is full. Save as xlsx, or delete a workbook under Workbooks."
          : "Your changes are not saved: this browser does not allow storage for this page. Save as xlsx before you close it.";
      notices.show("saving", { intent: "error", text, actions: [saveAsFile] });
    } else if (state !== "pending") notices.clear("saving");
    if (state === "savedApart") {
      notices.show("other tab", {
        intent: "warning",
        text: "Another tab has changed this workbook too, so this tab now keeps its own copy. Both are under Workbooks.",
      });
    }
  });

  window.addEventListener("storage", ({ key, newValue }) => {
    if (key !== null && key !== autosave.key) return;
    if (newValue === null) {
      if (autosave.state.value !== "untouched") autosave.noteEdit();
      return;
    }
    notices.show("other tab", {
      intent: "warning",
      text: "Another tab has changed this workbook. If you edit here, this tab will keep its own copy.",
      actions: [{ label: "Show the changes", run: () => void session.openKept(autosave.key) }],
    });
  });
}
