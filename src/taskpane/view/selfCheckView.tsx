import { Body1, Button, Caption1, Checkbox, Spinner, Subtitle2, Textarea } from "@fluentui/react-components";
import { useRef, useState, type ReactElement } from "react";
import { BY_EYE, reportText, type CheckReport } from "../selfCheck/report";
import { Message } from "./message";
import { useCommonStyles } from "./styles";

export type SelfCheck = () => Promise<CheckReport>;

interface SelfCheckViewProps {
  readonly run: SelfCheck;
  readonly onClose: () => void;
}

export function SelfCheckView({ run, onClose }: SelfCheckViewProps): ReactElement {
  const styles = useCommonStyles();
  const [isRunning, setRunning] = useState(false);
  const [report, setReport] = useState<CheckReport>();
  const start = async (): Promise<void> => {
    setRunning(true);
    setReport(undefined);
    setReport(await run());
    setRunning(false);
  };
  return (
    <>
      <Subtitle2 as="h2" className={styles.heading}>
        Self-check
      </Subtitle2>
      <Body1>
        It tries the formulas, Apply and Revert on a sheet of its own, and then removes that sheet. The result holds
        none of your data.
      </Body1>
      <div className={styles.row}>
        <Button appearance="primary" autoFocus disabledFocusable={isRunning} onClick={() => void start()}>
          Run
        </Button>
        <Button disabledFocusable={isRunning} onClick={onClose}>
          Close
        </Button>
        {isRunning && <Spinner size="tiny" label="Checking" />}
      </div>
      {report && <ReportView report={report} />}
    </>
  );
}

function ReportView({ report }: { readonly report: CheckReport }): ReactElement {
  const [confirmed, setConfirmed] = useState<readonly string[]>([]);
  const [copyNote, setCopyNote] = useState<string>();
  const box = useRef<HTMLTextAreaElement>(null);
  const text = reportText(report, confirmed);
  const failed = report.results.filter(({ fault }) => fault !== undefined).length;
  const total = report.results.length;
  const copy = async (): Promise<void> => {
    box.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setCopyNote("Copied.");
    } catch {
      // Excel on the web does not let every add-in use the clipboard.
      setCopyNote("The result is selected: press Ctrl+C, or ⌘C, to copy it.");
    }
  };
  return (
    <>
      <Message
        intent={failed ? "error" : "success"}
        text={failed ? `${failed} of ${total} checks failed.` : `All ${total} checks passed.`}
      />
      <Textarea ref={box} aria-label="Self-check result" size="small" readOnly rows={12} value={text} />
      <Button onClick={() => void copy()}>Copy the result</Button>
      <Caption1 role="status">{copyNote}</Caption1>
      <Body1>These need your eyes. Tick each that you have seen, and it joins the result.</Body1>
      {BY_EYE.map((item) => (
        <Checkbox
          key={item}
          label={<Caption1>{item}</Caption1>}
          style={{ marginBlock: -6 }}
          checked={confirmed.includes(item)}
          onChange={(_, { checked }) =>
            setConfirmed(checked ? [...confirmed, item] : confirmed.filter((each) => each !== item))
          }
        />
      ))}
    </>
  );
}
