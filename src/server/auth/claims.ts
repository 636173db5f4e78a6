import type { JWTPayload } from "jose";
import { Refusal } from "../refusal.js";
import type { AuthSettings } from "./settings.js";

/** What a token says. Whether a customer may be served is for the database to say. */
export type Identity = { readonly role: "staff" } | { readonly role: "customer"; readonly handle: string };

export function identityIn(claims: JWTPayload, settings: AuthSettings): Identity {
  const { PAGEBOUND_JWT_ROLE_CLAIM: roleClaim, PAGEBOUND_JWT_HANDLE_CLAIM: handleClaim } = settings;
  const staff = settings.PAGEBOUND_JWT_STAFF_ROLE;
  if ([claimAt(claims, roleClaim)].flat().includes(staff)) return { role: "staff" };

  const handle = claimAt(claims, handleClaim);
  if (typeof handle !== "string" && !Number.isSafeInteger(handle)) {
    const message = `The token has neither ${roleClaim} "${staff}" nor a customer's handle in ${handleClaim}.`;
    throw new Refusal("UNAUTHENTICATED", message);
  }
  // Anyone can sign up with another's address. Cognito writes this claim as text.
  if (handleClaim === "email" && String(claims.email_verified) === "false")
    throw new Refusal("FORBIDDEN", "The token's email has not been verified.");
  return { role: "customer", handle: String(handle) };
}

/** The claims that `identityIn` reads back as `identity`. */
export function claimsOf(identity: Identity, settings: AuthSettings): JWTPayload {
  const { PAGEBOUND_JWT_ROLE_CLAIM: roleClaim, PAGEBOUND_JWT_HANDLE_CLAIM: handleClaim } = settings;
  if (identity.role === "staff") return { [roleClaim]: settings.PAGEBOUND_JWT_STAFF_ROLE };
  return { [roleClaim]: "customer", [handleClaim]: identity.handle };
}

/** Dots part the steps of a path, but may be in a name too, as in https://shop.example/roles. */
function claimAt(value: unknown, path: string): unknown {
  if (typeof value !== "object" || value === null) return undefined;
  for (const [name, inner] of Object.entries(value).sort(([one], [other]) => other.length - one.length)) {
    if (name === path) return inner;
    const found = path.startsWith(`${name}.`) ? claimAt(inner, path.slice(name.length + 1)) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}
