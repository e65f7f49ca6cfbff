import {
  Button,
  Dialog,
  DialogActions,
  DialogBody,
  DialogContent,
  DialogSurface,
  DialogTitle,
  DialogTrigger,
} from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import type { Session } from "../session";
import { downloadKept } from "../storage/reports";
import { isReadable, type Kept } from "../storage/store";

interface RowProps {
  kept: Kept;
  isOpen: boolean;
  onOpen(): void;
  onDelete(): void;
}

function KeptRow({ kept, isOpen, onOpen, onDelete }: RowProps): ReactElement {
  const [name, detail] = isReadable(kept)
    ? [kept.workbook.name, `Saved ${new Date(kept.savedAt).toLocaleString()}`]
    : ["Unreadable workbook", `It cannot be opened: ${kept.problem}.`];
  return (
    <li>
      <div>
        <strong>{name}</strong>
        <br />
        {detail}
      </div>
      {isOpen ? (
        "Open now"
      ) : (
        <>
          {isReadable(kept) ? (
            <Button onClick={onOpen}>Open</Button>
          ) : (
            <Button onClick={() => downloadKept(kept)}>Download</Button>
          )}
          <Button onClick={() => window.confirm(`Delete "${name}" from this browser for good?`) && onDelete()}>
            Delete
          </Button>
        </>
      )}
    </li>
  );
}

/** A button, and the list that it opens of every workbook in this browser's storage. */
export function KeptWorkbooks({ session }: { session: Session }): ReactElement {
  const [list, setList] = useState<Kept[]>();
  const refresh = (): void => {
    session.autosave.flush();
    setList(session.kept());
  };
  const closeAfter = (opening: Promise<void>): void => void opening.then(() => setList(undefined));
  return (
    <Dialog open={list !== undefined} onOpenChange={(_, { open }) => (open ? refresh() : setList(undefined))}>
      <DialogTrigger disableButtonEnhancement>
        <Button appearance="subtle">Workbooks</Button>
      </DialogTrigger>
      <DialogSurface>
        <DialogBody>
          <DialogTitle>Workbooks kept in this browser</DialogTitle>
          <DialogContent>
            {list?.length === 0 && "None yet. A workbook is kept from its first edit."}
            <ul className="kept">
              {list?.map((kept) => (
                <KeptRow
                  key={kept.key}
                  kept={kept}
                  isOpen={kept.key === session.autosave.key}
                  onOpen={() => closeAfter(session.openKept(kept.key))}
                  onDelete={() => {
                    session.deleteKept(kept.key);
                    refresh();
                  }}
                />
              ))}
            </ul>
          </DialogContent>
          <DialogActions>
            <Button onClick={() => closeAfter(session.openExamples())}>New from examples</Button>
            <DialogTrigger disableButtonEnhancement>
              <Button appearance="primary">Close</Button>
            </DialogTrigger>
          </DialogActions>
        </DialogBody>
      </DialogSurface>
    </Dialog>
  );
}
