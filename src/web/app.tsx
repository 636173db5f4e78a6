import { ApolloProvider, useReactiveVar } from "@apollo/client/react";
import { useMemo, type PropsWithChildren, type ReactNode } from "react";
import { Link, Navigate, NavLink, Outlet, Route, Routes, useLocation } from "react-router";
import { createClient } from "./api/client.js";
import { HAS_AUTH, sessionVar, setRefusal, useIsStaff } from "./api/session.js";
import { SignedInAs, SignIn } from "./api/sign-in.js";
import { CustomersPage } from "./customers/customer-list.js";
import { CustomerPage } from "./customers/customer-page.js";
import { ImportPage } from "./import/import-page.js";
import logo from "./logo.svg";
import { OrdersPage } from "./orders/order-list.js";
import { OrderPage } from "./orders/order-page.js";
import { ProductsPage } from "./products/product-list.js";
import { ProductPage } from "./products/product-page.js";
import { usePageKey } from "./subject.js";
import { Dialog } from "./ui/dialog.js";
import { Notices } from "./ui/notices.js";
import { Boundary, Missing } from "./ui/states.js";
import { Heading } from "./ui/text.js";

export function App(): ReactNode {
  const { token, refusal, viewer, turn } = useReactiveVar(sessionVar);
  // A client for each token, so that nobody sees what was cached for another.
  const client = useMemo(() => createClient(token), [token]);
  const { search } = useLocation();
  const page = usePageKey();
  const needsToken = refusal !== undefined || (HAS_AUTH && !token);

  return (
    <ApolloProvider client={client}>
      <Masthead>{token && <SignedInAs key={token} token={token} />}</Masthead>
      <main key={`${turn} ${page}`}>
        <Boundary>
          <Routes>
            <Route element={needsToken && !viewer ? <SignIn /> : <Outlet />}>
              <Route index element={<Navigate to={{ pathname: "/orders", search }} replace />} />
              <Route path="orders" element={<OrdersPage />} />
              <Route path="orders/:number" element={<OrderPage />} />
              <Route path="customers" element={<CustomersPage />} />
              <Route path="customers/:handle" element={<CustomerPage />} />
              <Route path="products" element={<ProductsPage />} />
              <Route path="products/:sku" element={<ProductPage />} />
              <Route path="import" element={<ImportPage />} />
            </Route>
            <Route path="*" element={<UnknownPage />} />
          </Routes>
        </Boundary>
      </main>
      {/* Over the page and any form that is open on it, which stay as they are. */}
      {needsToken && viewer && (
        <Dialog title="Sign in again" onClose={() => setRefusal(token, undefined)}>
          <SignIn />
        </Dialog>
      )}
      <Notices />
    </ApolloProvider>
  );
}

function Masthead({ children }: PropsWithChildren): ReactNode {
  const isStaff = useIsStaff();
  return (
    <header className="masthead">
      <Link className="brand" to="/orders">
        <img src={logo} alt="" width={26} height={26} />
        <span>Pagebound</span>
      </Link>
      <nav aria-label="Sections">
        <NavLink to="/orders">Orders</NavLink>
        <NavLink to="/customers">Customers</NavLink>
        <NavLink to="/products">Products</NavLink>
        {isStaff && <NavLink to="/import">Import</NavLink>}
      </nav>
      {children}
    </header>
  );
}

function UnknownPage(): ReactNode {
  return (
    <>
      <Heading title="Page not found" />
      <Missing what="page" section="orders" />
    </>
  );
}
