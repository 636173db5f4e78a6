import { useId, useState, type ReactNode } from "react";
import { Link, useNavigate } from "react-router";
import type { PageNumbersFragment } from "../generated/operations.js";
import { count } from "../ui/format.js";
import { searchForPage, type View } from "./view.js";

const PAGE_SIZES = [10, 25, 50, 100, 250];

interface Props {
  readonly pagination: PageNumbersFragment;
  readonly view: View<unknown>;
}

export function Pager({ pagination: { pageCount, window }, view }: Props): ReactNode {
  // From the URL, so that Next goes on while the page before is still loading.
  const current = Math.min(view.paging.page, pageCount);

  // A link that leads nowhere stays a link, so that it keeps the keyboard's focus.
  const step = (label: string, page: number, text = label): ReactNode => {
    const isDisabled = page < 1 || page > pageCount || page === current;
    const search = searchForPage(view, isDisabled ? current : page);
    return (
      <Link to={{ search }} aria-label={label} aria-disabled={isDisabled} replace={isDisabled}>
        {text}
      </Link>
    );
  };

  return (
    <div className="pager">
      <nav aria-label="Pages">
        {step("First", 1)}
        {step("Previous", current - 1, "‹")}
        <span className="numbers">
          {window.map((page) => (
            <Link
              key={page}
              to={{ search: searchForPage(view, page) }}
              aria-current={page === current ? "page" : undefined}
            >
              {count(page)}
            </Link>
          ))}
        </span>
        {step("Next", current + 1, "›")}
        {step("Last", pageCount)}
      </nav>
      <GoToPage view={view} pageCount={pageCount} />
      <PageSize view={view} />
    </div>
  );
}

function GoToPage({ view, pageCount }: Pick<Props, "view"> & { readonly pageCount: number }): ReactNode {
  const navigate = useNavigate();
  const [text, setText] = useState("");
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        const page = Math.min(Number(text.replace(/\D/g, "")), pageCount);
        void navigate({ search: searchForPage(view, page) });
        setText("");
      }}
    >
      <input
        aria-label="Go to page"
        placeholder="Page"
        inputMode="numeric"
        required
        // As the bar writes it, in whatever locale: 19980, 19,980, 19.980 or 19 980.
        pattern="\s*\d+([,.'’\s]\d{2,3})*\s*"
        title={`A page from 1 to ${count(pageCount)}`}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <span className="muted">of {count(pageCount)}</span>
      <button>Go</button>
    </form>
  );
}

function PageSize({ view }: Pick<Props, "view">): ReactNode {
  const navigate = useNavigate();
  const id = useId();
  const sizes = [...new Set([...PAGE_SIZES, view.paging.first])].sort((a, b) => a - b);
  return (
    <div>
      <label htmlFor={id} className="muted">
        Rows
      </label>
      <select
        id={id}
        value={view.paging.first}
        onChange={({ target }) => void navigate({ search: view.searchWith({ size: target.value }) })}
      >
        {sizes.map((size) => (
          <option key={size}>{size}</option>
        ))}
      </select>
    </div>
  );
}
