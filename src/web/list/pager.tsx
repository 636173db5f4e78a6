import { useId, useState, type PropsWithChildren, type ReactNode, type Ref } from "react";
import { Link } from "react-router";
import { count } from "../ui/format.js";
import type { Range } from "./run.js";
import type { View } from "./view.js";

const PAGE_SIZES = [10, 25, 50, 100, 250];
const WINDOW = 5;

interface Props {
  readonly view: View<unknown>;
  /** It runs ahead of the URL's place while the list scrolls. */
  readonly inSight: Range;
  readonly total: number;
  readonly pageBox: Ref<HTMLInputElement>;
}

/** A page is a place in the list: going to one brings its first row to the top. */
export function Pager({ view, inSight, total, pageBox }: Props): ReactNode {
  const top = inSight.from;
  const id = useId();
  const sizes = [...new Set([...PAGE_SIZES, view.pageSize])].sort((a, b) => a - b);
  const pageCount = Math.max(Math.ceil(total / view.pageSize), 1);
  const within = (page: number): number => Math.max(Math.min(page, pageCount), 1);
  const current = within(Math.floor(top / view.pageSize) + 1);
  const windowStart = within(Math.min(current - Math.floor(WINDOW / 2), pageCount - WINDOW + 1));
  const startOf = (page: number): number => (within(page) - 1) * view.pageSize;

  // A link that leads nowhere stays a link, so that it keeps the keyboard's focus.
  const step = (label: string, row: number, text = label): ReactNode => (
    <Link
      to={{ search: view.searchWith({}, row) }}
      aria-label={label}
      aria-disabled={row === top}
      replace={row === top}
    >
      {text}
    </Link>
  );
  // From within the last page, Last goes on to the last row.
  const last = current < pageCount ? startOf(pageCount) : inSight.to < total ? total - 1 : top;

  return (
    <div className="pager">
      <nav aria-label="Pages">
        {step("First", 0)}
        {step("Previous", startOf(current - 1), "‹")}
        {Array.from({ length: Math.min(WINDOW, pageCount) }, (_, index) => windowStart + index).map(
          (page) => (
            <Link
              key={page}
              className="number"
              to={{ search: view.searchWith({}, startOf(page)) }}
              aria-current={page === current ? "page" : undefined}
            >
              {count(page)}
            </Link>
          ),
        )}
        {step("Next", current < pageCount ? startOf(current + 1) : top, "›")}
        {step("Last", last)}
      </nav>
      <GoTo label="Go to page" box={pageBox} onGo={(page) => view.go({}, startOf(page))}>
        <span className="muted">of {count(pageCount)}</span>
        <button>Go</button>
      </GoTo>
      <div>
        <label htmlFor={id} className="muted">
          Rows
        </label>
        <select id={id} value={view.pageSize} onChange={({ target }) => view.go({ size: target.value }, top)}>
          {sizes.map((size) => (
            <option key={size}>{size}</option>
          ))}
        </select>
      </div>
    </div>
  );
}

interface GoToProps extends PropsWithChildren {
  readonly label: string;
  readonly box?: Ref<HTMLInputElement>;
  readonly onGo: (number: number) => void;
}

/** A box for the number of a page or a line. */
export function GoTo({ label, box, onGo, children }: GoToProps): ReactNode {
  const [typed, setTyped] = useState("");
  return (
    <form
      className="go-to"
      onSubmit={(event) => {
        event.preventDefault();
        onGo(Number(typed.replace(/\D/g, "")));
        setTyped("");
      }}
    >
      <input
        ref={box}
        aria-label={label}
        placeholder={label}
        inputMode="numeric"
        required
        // As the list writes it, in whatever locale: 19980, 19,980, 19.980 or 19 980.
        pattern="\s*\d+([,.'’\s]\d{2,3})*\s*"
        title="A whole number"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      {children}
    </form>
  );
}
