import {
  createContext,
  useCallback,
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type MouseEvent,
  type ReactNode,
} from "react";
import { useIsStaff } from "../api/session.js";

interface Props {
  readonly title: string;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

export const DialogContext = createContext({
  title: "",
  close: (): void => {},
  /** A dialog that went with its page, as when its order was deleted, does not count as closed. */
  wasClosed: (): boolean => false,
});

/** Open for as long as it is rendered. The browser keeps the focus inside, and hands it back on closing. */
export function Dialog({ title, onClose, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const wasClosed = useRef(false);
  const id = useId();
  const close = useCallback(() => {
    if (!wasClosed.current) onClose();
    wasClosed.current = true;
  }, [onClose]);

  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  // Back and Forward change the list that the dialog was opened for.
  useEffect(() => {
    addEventListener("popstate", close);
    return () => removeEventListener("popstate", close);
  }, [close]);

  return (
    <dialog ref={dialog} className="card stack" aria-labelledby={id} onCancel={close} onClickCapture={once}>
      <h2 id={id}>{title}</h2>
      <DialogContext value={{ title, close, wasClosed: () => wasClosed.current }}>{children}</DialogContext>
      <button type="button" className="quiet close" aria-label="Close" onClick={close} />
    </dialog>
  );
}

/** The second half of a double click must not confirm what the first has only just brought up. */
function once(event: MouseEvent): void {
  if (event.detail < 2 || !(event.target instanceof HTMLButtonElement)) return;
  event.preventDefault();
  event.stopPropagation();
}

interface ActionProps {
  readonly label: string;
  readonly isPrimary?: boolean;
  /** Rendered only while the dialog is open. */
  readonly children: ReactNode;
}

/** A button for staff, and the dialog that it opens. */
export function Action({ label, isPrimary, children }: ActionProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = useCallback(() => setOpen(false), []);
  if (!useIsStaff()) return null;
  return (
    <>
      <button
        type="button"
        className={isPrimary ? "primary" : undefined}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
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
export function Actions({ label, children }: Pick<ActionProps, "label" | "children">): ReactNode {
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
