import { ApolloProvider } from "@apollo/client/react";
import { lazy, Suspense, useMemo, type ReactNode } from "react";
import { Link, Navigate, NavLink, Outlet, Route, Routes, useLocation } from "react-router";
import { createClient } from "./api/client.js";
import { TokenContext, useSession } from "./api/session.js";
import { SignIn } from "./api/sign-in.js";
import { SignedInAs, useIsStaff, ViewerProvider } from "./api/viewer.js";
import { CustomerPage } from "./customers/customer-page.js";
import { CustomersPage } from "./customers/customers-page.js";
import logo from "./logo.svg";
import { OrderPage } from "./orders/order-page.js";
import { OrdersPage } from "./orders/orders-page.js";
import { ProductPage } from "./products/product-page.js";
import { ProductsPage } from "./products/products-page.js";
import { Heading } from "./ui/heading.js";
import { Notices } from "./ui/notices.js";
import { Loading, Missing } from "./ui/states.js";

const ImportPage = lazy(() => import("./import/import-page.js"));

export function App(): ReactNode {
  const { token, needsToken, refusal, signIn, signOut } = useSession();
  // A client for each token, so that nobody sees what was cached for another.
  const client = useMemo(() => createClient(token, signOut), [token, signOut]);
  const { pathname, search } = useLocation();

  return (
    <TokenContext value={token}>
      <ApolloProvider client={client}>
        <ViewerProvider>
          <Masthead onSignOut={token ? () => signOut() : undefined} />
          <main key={pathname}>
            <Suspense fallback={<Loading what="the page" />}>
              <Routes>
                <Route element={needsToken ? <SignIn refusal={refusal} onToken={signIn} /> : <Outlet />}>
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
            </Suspense>
          </main>
          <Notices />
        </ViewerProvider>
      </ApolloProvider>
    </TokenContext>
  );
}

function Masthead({ onSignOut }: { readonly onSignOut: (() => void) | undefined }): ReactNode {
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
      <SignedInAs />
      {onSignOut && (
        <button type="button" className="quiet" onClick={onSignOut}>
          Sign out
        </button>
      )}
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
