import { createContext, useCallback, useEffect, useId, useLayoutEffect, useRef, type ReactNode } from "react";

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
    <dialog ref={dialog} className="card stack" aria-labelledby={id} onCancel={close}>
      <h2 id={id}>{title}</h2>
      <DialogContext value={{ title, close, wasClosed: () => wasClosed.current }}>{children}</DialogContext>
      <button type="button" className="quiet close" aria-label="Close" onClick={close} />
    </dialog>
  );
}
