import t from "tap";
import {
  callHost,
  drive,
  driveAsync,
  driveBlocking,
  floatValue,
  GuestError,
  HandleTable,
  integerValue,
  isConversation,
  isInteger,
  settle,
  StaleHandleError,
  waitFor,
  WholeFloat,
} from "../../dist/src/exchange/index.js";
import { collectJavaScriptHeap } from "../../dist/src/host/system.js";

t.test("numbers keep their kind", async (t) => {
  t.same([1, 2 ** 53 - 1, 1.5, -0, NaN, 2 ** 53].map(isInteger), [true, true, false, false, false, false]);
  t.strictSame([2, 2.5, -0].map(floatValue), [new WholeFloat(2), 2.5, -0]);
  t.strictSame([5n, 2n ** 53n - 1n, 2n ** 53n].map(integerValue), [5, 2 ** 53 - 1, 2n ** 53n]);
});

t.test("an outcome is a value or a conversation", async (t) => {
  t.same([null, 1, [1].values(), new Map(), callHost(() => 1)].map(isConversation), [false, false, false, false, true]);
  t.same(
    [3, callHost(() => 4)].map((outcome) => driveBlocking(settle(outcome))),
    [3, 4],
  );
});

function* caught(conversation) {
  try {
    return yield* conversation;
  } catch (error) {
    return `caught ${error.message}`;
  }
}

t.test("the blocking driver throws failures into the conversation", async (t) => {
  t.match(driveBlocking(caught(callHost(() => JSON.parse("{")))), /^caught .*JSON/);
  t.match(driveBlocking(caught(waitFor(Promise.resolve()))), /^caught .*use callAsync/);
});

t.test("the async driver waits only when asked to", async (t) => {
  t.equal(drive(callHost(() => 1)), 1);
  t.equal(await drive(waitFor(Promise.resolve(2))), 2);
  t.equal(await driveAsync(caught(waitFor(Promise.reject(new Error("late"))))), "caught late");
});

t.test("a handle counts its sendings, and its id is never used again", async (t) => {
  const table = new HandleTable();
  const object = {};
  const id = table.retain(object);
  t.equal(table.retain(object), id);
  t.equal(table.release(id), undefined);
  t.equal(table.get(id), object, "a release that crossed a resend leaves it alive");
  t.equal(table.release(id), object);
  t.not(table.retain(object), id);
  t.throws(() => table.get(id), StaleHandleError);
  t.same([table.clear(), table.size], [[object], 0]);
});

t.test("a guest's error shows the guest's frames, not JavaScript's", async (t) => {
  const error = new GuestError({ language: "crystal", className: "KeyError", message: "no", backtrace: ["a.cr:1:in `f'"] });
  t.equal(error.stack, "KeyError: no\n    at a.cr:1:in `f'");
  t.equal(error.rubyClass, "RuntimeError");
});

t.test("weak references clear inside one synchronous run", async (t) => {
  const kept = {};
  const references = [new WeakRef(kept), (() => new WeakRef({}))()];
  collectJavaScriptHeap();
  t.same(
    references.map((reference) => reference.deref()),
    [kept, undefined],
  );
});
