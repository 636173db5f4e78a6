// Who is signed in. It is kept outside React, since requests read it and report to it.
import { makeVar, type ReactiveVar } from "@apollo/client";
import { useReactiveVar } from "@apollo/client/react";
import { explainReply } from "./explain.js";

const STORAGE_KEY = "pagebound-token";
export const HAS_AUTH = document.documentElement.dataset.auth === "on";

interface Viewer {
  readonly isStaff: boolean;
  readonly subject: unknown;
  readonly name: string | undefined;
}

interface Session {
  /** It outlives a reload, but not the tab. */
  readonly token?: string;
  /** Why the server turned the token away. */
  readonly refusal?: string;
  /** Whose the last accepted token was. They stay through its expiry, and so does their work. */
  readonly viewer?: Viewer;
  /** Rises when someone else takes over. */
  readonly turn: number;
}

export const sessionVar = makeVar<Session>({
  token: sessionStorage.getItem(STORAGE_KEY) ?? undefined,
  turn: 0,
});

const resets: (() => unknown)[] = [];

/** For what outlasts a page, but must not pass to the next person. */
export function personalVar<Value>(initial: Value): ReactiveVar<Value> {
  const variable = makeVar(initial);
  resets.push(() => variable(initial));
  return variable;
}

function nextTurn(): number {
  for (const reset of resets) reset();
  return sessionVar().turn + 1;
}

export function signIn(token: string): void {
  sessionStorage.setItem(STORAGE_KEY, token);
  sessionVar({ ...sessionVar(), token, refusal: undefined });
}

export function signOut(): void {
  sessionStorage.removeItem(STORAGE_KEY);
  sessionVar({ turn: nextTurn() });
}

/** A late reply to an earlier token says nothing of the present one. */
export function setRefusal(token: string | undefined, refusal: string | undefined): void {
  if (token === sessionVar().token) sessionVar({ ...sessionVar(), refusal });
}

/** The server has accepted the token, so its claims can be believed. */
export function accept(token: string, isStaff: boolean): void {
  const base64 = (token.split(".")[1] ?? "").replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const claims = JSON.parse(new TextDecoder().decode(bytes)) as Record<string, unknown>;
  const names = [claims.name, claims.preferred_username, claims.email, claims.sub];
  const viewer = { isStaff, subject: claims.sub, name: names.find((claim) => typeof claim === "string") };
  // Customers have no work to keep, and their tokens may differ in a claim that only the server knows.
  const { viewer: last, turn } = sessionVar();
  const goesOn = !last || (isStaff && last.isStaff && last.subject === viewer.subject);
  sessionVar({ token, viewer, turn: goesOn ? turn : nextTurn() });
}

/** Decides only what to offer: the server decides what is allowed. Undefined until it has said. */
export function useIsStaff(): boolean | undefined {
  const { token, viewer } = useReactiveVar(sessionVar);
  return token ? viewer?.isStaff : !HAS_AUTH;
}

export function authorization(token: string | undefined): Record<string, string> {
  return token ? { authorization: `Bearer ${token}` } : {};
}

/** For the requests that are not GraphQL. */
export async function fetchWithToken(url: string, request?: RequestInit): Promise<Response> {
  const { token } = sessionVar();
  const reply = await fetch(url, { ...request, headers: authorization(token) });
  if (reply.status === 401) setRefusal(token, explainReply(reply.status, await reply.clone().text()));
  return reply;
}
