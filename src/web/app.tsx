import { ApolloProvider } from "@apollo/client/react";
import { useMemo, type ReactNode } from "react";
import { Link, Navigate, NavLink, Route, Routes, useLocation } from "react-router";
import { createClient } from "./api/client.js";
import { SignIn } from "./api/sign-in.js";
import { TokenContext, useSession } from "./api/session.js";
import { CustomersPage } from "./customers/customers-page.js";
import logo from "./logo.svg";
import { OrderPage } from "./orders/order-page.js";
import { OrdersPage } from "./orders/orders-page.js";

export function App(): ReactNode {
  const { token, needsToken, refusal, signIn, signOut } = useSession();
  // A client for each token, so that nobody sees what was cached for another.
  const client = useMemo(() => createClient(token, signOut), [token, signOut]);
  const { pathname, search } = useLocation();

  return (
    <>
      <header className="masthead">
        <Link className="brand" to="/orders">
          <img src={logo} alt="" width={26} height={26} />
          <span>Pagebound</span>
        </Link>
        <nav aria-label="Sections">
          <NavLink to="/orders">Orders</NavLink>
          <NavLink to="/customers">Customers</NavLink>
        </nav>
        {token && (
          <button type="button" onClick={() => signOut()}>
            Sign out
          </button>
        )}
      </header>
      <main>
        {needsToken ? (
          <SignIn refusal={refusal} onToken={signIn} />
        ) : (
          <TokenContext value={token}>
            <ApolloProvider client={client}>
              <Routes>
                <Route path="/orders" element={<OrdersPage />} />
                <Route path="/orders/:number" element={<OrderPage key={pathname} />} />
                <Route path="/customers" element={<CustomersPage />} />
                <Route path="*" element={<Navigate to={{ pathname: "/orders", search }} replace />} />
              </Routes>
            </ApolloProvider>
          </TokenContext>
        )}
      </main>
    </>
  );
}
