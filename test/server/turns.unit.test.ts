import { afterEach, beforeEach, expect, it, jest } from "@jest/globals";
import { setImmediate as afterOtherEvents } from "node:timers/promises";
import { callerAccounts, type Account } from "../../src/server/turns.js";
import { range } from "../support/builders.js";

beforeEach(() => void jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate", "queueMicrotask"] }));
afterEach(() => void jest.useRealTimers());

/** Two callers, and when each piece of their work began, by a clock that moves only when it is told to. */
function twoCallers(share = 8) {
  const accountOf = callerAccounts(share);
  const began: string[] = [];
  const work = (account: Account, ms: number) =>
    void account.turn().then(() => {
      began.push(`${account.id} at ${performance.now()}`);
      jest.advanceTimersByTime(ms);
    });
  async function wait(ms = 0) {
    jest.advanceTimersByTime(ms);
    for (let turns = 0; turns < 10; turns++) await afterOtherEvents();
  }
  return { heavy: accountOf("heavy"), light: accountOf("light"), began, work, wait };
}

it("a backlog of quick work lets a newcomer in after one slice", async () => {
  const { heavy, light, began, work, wait } = twoCallers();
  setImmediate(() => work(light, 0));
  range(1, 5).forEach(() => work(heavy, 1));
  await wait();

  expect(began.join()).toBe("heavy at 0,heavy at 1,heavy at 2,light at 3,heavy at 3,heavy at 4");
});

it("beside a rival, a long turn is followed by a rest, in which the rival is served", async () => {
  const { heavy, light, began, work, wait } = twoCallers();
  work(light, 0);
  await wait();
  range(1, 2).forEach(() => work(heavy, 300));
  await wait();
  await wait(699);
  work(light, 0);
  await wait();
  await wait(1);

  expect(began).toEqual(["light at 0", "heavy at 0", "light at 999", "heavy at 1000"]);
});

it("a caller that is woken together with a heavy one is not charged for its work", async () => {
  const { heavy, light, began, work, wait } = twoCallers();
  work(light, 0);
  work(heavy, 300);
  await wait();
  work(light, 0);
  await wait();

  expect(began).toEqual(["light at 0", "heavy at 0", "light at 300"]);
});

it.each([
  ["has been alone for a second", 8, 300, 1000],
  ["has all the server as its share", Infinity, 300, 0],
  ["had one turn that a garbage collection could explain", 8, 50, 0],
])("a caller does not rest if it %s", async (_name, share, ms, sinceRival) => {
  const { heavy, light, began, work, wait } = twoCallers(share);
  work(light, 0);
  await wait();
  await wait(sinceRival);
  range(1, 2).forEach(() => work(heavy, ms));
  await wait();

  expect(began).toEqual(["light at 0", `heavy at ${sinceRival}`, `heavy at ${sinceRival + ms}`]);
});

it("beside a rival, a slow statement leaves one connection, and only later quick ones win the others back", async () => {
  const { heavy, light, work, wait } = twoCallers();
  async function connectionsAfter(statement: () => unknown) {
    await heavy.withConnection(() => Promise.resolve().then(statement)).catch(() => {});
    return heavy.connections;
  }
  const quick = () => {};
  work(light, 0);
  await wait();

  expect(await connectionsAfter(() => jest.advanceTimersByTime(501))).toBe(1);
  expect(await connectionsAfter(quick)).toBe(1);
  await wait(3000);
  expect(await connectionsAfter(() => Promise.reject(new Error("Cancelled.")))).toBe(1);
  expect(await connectionsAfter(quick)).toBe(2);
  await wait(10_000);
  expect(await connectionsAfter(quick)).toBe(8);
});
