import { useState, type ReactNode } from "react";
import { useIsStaff } from "../api/session.js";
import { Dialog } from "../ui/dialog.js";

interface Props {
  readonly label: string;
  readonly children: (close: () => void) => ReactNode;
}

/** A button for staff, and the dialog that it opens. */
export function Action({ label, children }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  if (!useIsStaff()) return null;
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <Dialog title={label} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}
