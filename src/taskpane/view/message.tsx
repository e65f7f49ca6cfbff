import {
  Button,
  MessageBar,
  MessageBarActions,
  MessageBarBody,
  type MessageBarIntent,
} from "@fluentui/react-components";
import { Dismiss16Regular } from "@fluentui/react-icons/svg/dismiss";
import type { ReactElement } from "react";

interface MessageProps {
  readonly intent: MessageBarIntent;
  readonly text: string;
  readonly onDismiss?: () => void;
}

export function Message({ intent, text, onDismiss }: MessageProps): ReactElement {
  const dismiss = (
    <Button
      appearance="transparent"
      size="small"
      aria-label="Dismiss"
      icon={<Dismiss16Regular />}
      onClick={onDismiss}
    />
  );
  return (
    <MessageBar intent={intent} layout="multiline" role={intent === "error" ? "alert" : "status"}>
      <MessageBarBody style={{ overflowWrap: "anywhere", fontSize: 12, lineHeight: "18px" }}>{text}</MessageBarBody>
      {onDismiss && <MessageBarActions containerAction={dismiss} />}
    </MessageBar>
  );
}
