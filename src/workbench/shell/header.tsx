import {
  Button,
  FluentProvider,
  MessageBar,
  MessageBarActions,
  MessageBarBody,
  webLightTheme,
} from "@fluentui/react-components";
import { type ChangeEvent, type ReactElement, useRef } from "react";
import type { Session } from "../session";
import type { SaveState } from "../storage/autosave";
import { KeptWorkbooks } from "./keptWorkbooks";
import type { Notices } from "./notices";
import { useSubject } from "./useSubject";

const SAVE_STATES: Record<SaveState, string> = {
  untouched: "",
  pending: "Saving…",
  saved: "Saved in this browser",
  savedApart: "Saved in this browser",
  full: "Not saved",
  unavailable: "Not saved",
};

function NoticeList({ notices }: { notices: Notices }): ReactElement[] {
  return [...useSubject(notices.shown)].map(([topic, { intent, text, actions = [] }]) => (
    <MessageBar key={topic} intent={intent} shape="square">
      <MessageBarBody>{text}</MessageBarBody>
      <MessageBarActions>
        {[...actions, { label: "Dismiss", run: () => notices.clear(topic) }].map(({ label, run }) => (
          <Button key={label} size="small" onClick={run}>
            {label}
          </Button>
        ))}
      </MessageBarActions>
    </MessageBar>
  ));
}

function Status({ session }: { session: Session }): ReactElement {
  const name = useSubject(session.open)?.getName();
  const saveState = useSubject(session.autosave.state);
  const busy = useSubject(session.recalculation.busy);
  return (
    <>
      <span className="workbook-name">{name}</span>
      <span id="save-state">{SAVE_STATES[saveState]}</span>
      <span id="calculation-state">{busy ? "Calculating…" : "Ready"}</span>
    </>
  );
}

export function Header({ session }: { session: Session }): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  const openChosen = async ({ target }: ChangeEvent<HTMLInputElement>): Promise<void> => {
    const file = target.files?.[0];
    // Else choosing the same file again would do nothing.
    target.value = "";
    if (file) await session.openFile(file);
  };
  return (
    <FluentProvider theme={webLightTheme}>
      <div className="bar">
        <h1>Refix</h1>
        <Button appearance="subtle" onClick={() => picker.current?.click()}>
          Open CSV or xlsx
        </Button>
        <input ref={picker} type="file" accept=".csv,.tsv,.txt,.xlsx,.xlsm" hidden onChange={openChosen} />
        <Button appearance="subtle" onClick={() => session.saveFile()}>
          Save as xlsx
        </Button>
        <KeptWorkbooks session={session} />
        <Status session={session} />
      </div>
      <NoticeList notices={session.notices} />
    </FluentProvider>
  );
}
