import { useState, type ReactNode, type Ref } from "react";
import { MAX_BYTES, size } from "./send-files.js";

interface Props {
  readonly files: readonly File[];
  readonly chooser: Ref<HTMLInputElement>;
  readonly isDisabled: boolean;
  readonly onFiles: (files: File[]) => void;
}

export function DropZone({ files, chooser, isDisabled, onFiles }: Props): ReactNode {
  const [isOver, setOver] = useState(false);

  function take(given: FileList | null): void {
    if (given?.length && !isDisabled) onFiles(Array.from(given));
  }

  return (
    <label
      className={isOver ? "card drop-zone over" : "card drop-zone"}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        take(event.dataTransfer.files);
      }}
    >
      <strong>Drop files here, or choose them</strong>
      <span className="muted">
        {files.map(({ name }) => name).join(", ") ||
          `CSV, Excel or gzip, up to ${size(MAX_BYTES)}. You see what they hold before anything is stored.`}
      </span>
      <input
        ref={chooser}
        type="file"
        className="unseen"
        multiple
        aria-disabled={isDisabled}
        onChange={({ target }) => {
          take(target.files);
          // So that the same file can be chosen again, once it is mended.
          target.value = "";
        }}
      />
    </label>
  );
}
