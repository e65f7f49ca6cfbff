import { Checkbox, Field, Input, makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { findField } from "../../sheet/read";
import { needsFace, type CheckedDraft, type Draft } from "../bond/draft";
import type { SheetBond } from "../bond/load";
import { textOf, type ValueLabel } from "../bond/settings";

export interface FieldsProps {
  readonly bond: SheetBond;
  readonly draft: Draft;
  readonly checked: CheckedDraft;
  readonly onEdit: (entries: Draft) => void;
}

interface TextFieldProps extends FieldsProps {
  readonly label: ValueLabel;
  readonly placeholder: string;
  readonly unit?: string;
}

const useStyles = makeStyles({
  field: {
    gridTemplateColumns: "1fr 156px",
    alignItems: "center",
    "& > label": { margin: 0, padding: 0 },
    // A message needs the whole width.
    "& > div[id$='validationMessage']": { gridColumn: "1 / -1", overflowWrap: "anywhere" },
  },
  unit: { color: tokens.colorNeutralForeground3, fontSize: tokens.fontSizeBase200, whiteSpace: "nowrap" },
  fields: { display: "flex", flexDirection: "column", gap: tokens.spacingVerticalSNudge },
  checkbox: {
    marginLeft: "-8px",
    marginBlock: "-4px",
    fontSize: tokens.fontSizeBase200,
    "& label": { fontSize: "inherit" },
  },
});

function TextField({ label, placeholder, unit, bond, draft, checked, onEdit }: TextFieldProps): ReactElement {
  const styles = useStyles();
  return (
    <Field className={styles.field} size="small" label={label} validationMessage={checked.errors[label]}>
      <Input
        value={draft[label] ?? textOf(label, bond.settings)}
        placeholder={placeholder}
        title={findField(label)?.help}
        autoComplete="off"
        contentAfter={unit && <span className={styles.unit}>{unit}</span>}
        onChange={(_, { value }) => onEdit({ [label]: value })}
      />
    </Field>
  );
}

export function ValueFields(props: FieldsProps): ReactElement {
  const styles = useStyles();
  return (
    <div className={styles.fields}>
      <TextField {...props} label="Notice days" placeholder="None" unit="days" />
      <TextField {...props} label="Make-whole cash" placeholder="None" unit="points" />
      <TextField {...props} label="Make-whole shares" placeholder="None, or 5%" unit="of ratio" />
      <TextField {...props} label="Make-whole until" placeholder="Always, or yyyy-mm-dd" />
      <Checkbox
        className={styles.checkbox}
        label="Make-whole coupons: pay those that remain"
        checked={props.checked.settings["Make-whole coupons"] === true}
        onChange={(_, { checked }) => props.onEdit({ "Make-whole coupons": checked ? "TRUE" : "FALSE" })}
      />
    </div>
  );
}

export function FaceField(props: FieldsProps): ReactElement | null {
  return needsFace(props.bond, props.checked.settings) ? (
    <TextField {...props} label="Face" placeholder="1000" />
  ) : null;
}
