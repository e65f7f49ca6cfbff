import {
  Button,
  makeStyles,
  Menu,
  MenuButton,
  MenuItem,
  MenuList,
  MenuPopover,
  MenuTrigger,
  tokens,
} from "@fluentui/react-components";
import { ClipboardTask20Regular } from "@fluentui/react-icons/svg/clipboard-task";
import { TableAdd20Regular } from "@fluentui/react-icons/svg/table-add";
import type { ReactElement } from "react";
import { EXAMPLES } from "../examples";
import type { Session } from "../session/session";

interface ToolbarProps {
  readonly session: Session;
  readonly onSelfCheck: () => void;
}

const useStyles = makeStyles({
  bar: {
    display: "flex",
    justifyContent: "space-between",
    padding: tokens.spacingHorizontalXS,
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
});

export function Toolbar({ session, onSelfCheck }: ToolbarProps): ReactElement {
  return (
    <header className={useStyles().bar}>
      <Menu>
        <MenuTrigger disableButtonEnhancement>
          <MenuButton appearance="subtle" size="small" icon={<TableAdd20Regular />}>
            Insert example
          </MenuButton>
        </MenuTrigger>
        <MenuPopover>
          <MenuList>
            {EXAMPLES.map(({ sheet, description }) => (
              <MenuItem key={sheet.name} subText={description} onClick={() => void session.insertExample(sheet)}>
                {sheet.name}
              </MenuItem>
            ))}
          </MenuList>
        </MenuPopover>
      </Menu>
      <Button appearance="subtle" size="small" icon={<ClipboardTask20Regular />} onClick={onSelfCheck}>
        Self-check
      </Button>
    </header>
  );
}
