import { useCallback, useState, type ReactNode } from "react";
import { useIsStaff } from "../api/viewer.js";
import { Dialog } from "../ui/dialog.js";

interface Props {
  readonly label: string;
  readonly isPrimary?: boolean;
  readonly isDisabled?: boolean;
  /** Rendered only while the dialog is open. */
  readonly children: ReactNode;
}

/** A button for staff, and the dialog that it opens. */
export function Action({ label, isPrimary, isDisabled, children }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = useCallback(() => setOpen(false), []);
  if (!useIsStaff()) return null;
  return (
    <>
      <button
        type="button"
        className={isPrimary ? "primary" : undefined}
        aria-haspopup="dialog"
        aria-disabled={isDisabled}
        onClick={() => setOpen(!isDisabled)}
      >
        {label}
      </button>
      {isOpen && (
        <Dialog title={label} onClose={close}>
          {children}
        </Dialog>
      )}
    </>
  );
}

/** Buttons in a row. On a phone they fold away behind one that has this label. */
export function Actions({ label, children }: Pick<Props, "label" | "children">): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" className="unfold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {label}
      </button>
      <div className="actions folding">{children}</div>
    </>
  );
}

/** What staff can do to the thing that a page is about. */
export function PageActions({ children }: Pick<Props, "children">): ReactNode {
  return useIsStaff() && <Actions label="Change">{children}</Actions>;
}
