import { inspect } from "node:util";
import t from "tap";
import { Bridge, ForeignHandleError, GuestError, Handle, Sandbox, StaleHandleError } from "../../dist/src/index.js";
import "../support.js";

const [SHOP, TILL] = ["shop.cr", "shop.rb"].map((name) => new URL(name, import.meta.url));
const bridge = await Bridge.open();
t.teardown(() => bridge.close());
const shop = await bridge.import(SHOP);
const { Shop } = shop;
const { Basket, Line, Size } = Shop;

function thrown(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

t.test("classes, modules, constants and enums", async (t) => {
  const basket = new Basket("Ann", Size.ExtraLarge);
  t.strictSame(
    [Basket, Shop.Holder, Shop.Weighed, Line].map((type) => basket instanceof type),
    [true, true, true, false],
  );
  t.equal(basket.addItem("tea"), basket, "the same object is the same again");
  t.equal(basket.sizeClass, Size.ExtraLarge);
  t.strictSame(
    [shop.LIMIT, Shop.FREE.label, Size.Small.value, `${Size.Small}`, Size.values()],
    [3, "air", 0, "Small", [Size.Small, Size.ExtraLarge]],
  );
  t.type(Basket.forGuest(), Basket);
  t.equal((await bridge.import(SHOP)).Shop, Shop, "a file runs once");
  t.throws(() => new Shop.Holder(), /Shop::Holder cannot be constructed/);
  t.throws(() => (0, basket.addItem)("tea"), /Shop::Basket#add_item was called without its object/);
});

t.test("getters and setters are properties", async (t) => {
  const basket = new Basket("Ann");
  basket.ownerName = "Bo";
  basket.open = false;
  Shop.currency = "GBP";
  t.strictSame([basket.ownerName, basket.owner_name, basket.isOpen, basket["open?"], Shop.currency], ["Bo", "Bo", false, false, "GBP"]);
  t.strictSame([basket.isEmpty(), basket["empty?"]()], [true, true], "a method that computes stays a method");
  t.throws(() => (basket.sizeClass = Size.Small), TypeError);
  t.throws(() => (basket.ownerName = 1), /Shop::Basket#owner_name=: argument owner_name must be String/);
});

t.test("keywords, defaults, blocks and procs", async (t) => {
  const { greet, totalOf, adder, apply, orNone } = shop;
  t.strictSame(
    [greet("Al", { mark: "!" }), greet({ firstName: "Al" }), greet({ first_name: "Al", greeting: undefined }), greet("Al", undefined, "?")],
    ["hello Al!", "hello Al", "hello Al", "hello Al?"],
  );
  t.strictSame([greet("Al", undefined), greet("Al", {}), orNone(undefined)], ["hello Al", "hello Al", "none"]);
  t.strictSame(
    [totalOf({ tax: 1, prices: 2 }), totalOf({ tea: 2 }, { tax: 1 }), totalOf({})],
    [3, 3, 0],
    "a Hash parameter takes the object",
  );
  const basket = new Basket("Ann").addItem("tea", { unitCents: 5, count: 2 });
  t.strictSame([basket.total((line) => line.unitCents), basket.total({ start: 1 }, () => 1), basket.total(undefined, () => 1)], [10, 3, 2]);
  const addTwo = adder(2);
  t.strictSame([addTwo(3), apply(1, addTwo), apply(1, (number) => number * 9)], [5, 3, 9]);
  t.strictSame(
    basket.map((line) => line.label),
    ["tea", "tea"],
    "Enumerable's methods",
  );
});

t.test("a wrong argument names the method and the parameter", async (t) => {
  const basket = new Basket("Ann");
  t.throws(() => basket.addItem(1), /Shop::Basket#add_item: argument label must be String/);
  t.throws(() => basket.addItem("tea", { cuont: 1 }), /Shop::Basket#add_item: unknown keyword: :cuont \(did you mean :count/);
  t.throws(() => basket.addItem("\ud800"), /Shop::Basket#add_item: argument label: .*surrogate/);
  t.throws(() => new Basket(), /Shop::Basket.new: .*missing owner_name/);
  const error = thrown(() => basket.addItem("eggs"));
  t.strictSame([error instanceof GuestError, error instanceof Shop.SoldOut, error instanceof Basket], [true, true, false]);
  await t.rejects(bridge.import(SHOP, { plian: true }), /plian/);
  await t.rejects(bridge.import([SHOP, TILL]), /one Ruby file/);
});

t.test("iteration, strings, JSON, console.log and using", async (t) => {
  const basket = new Basket("Ann").addItem("tea", 2);
  t.strictSame(
    [...basket].map(({ label }) => label),
    ["tea"],
  );
  t.equal(`${basket}`, "basket of Ann");
  t.equal(
    JSON.stringify([basket, basket.get(0), new Shop.Receipt()]),
    '[{"ownerName":"Ann","sizeClass":"Small","open":true,"partner":null},{"label":"tea","unitCents":2},{"no":7}]',
  );
  basket.partner = basket;
  t.equal(
    inspect(basket, { breakLength: Infinity }),
    "Shop::Basket { ownerName: 'Ann', sizeClass: Shop::Size.Small, open: true, partner: [Circular] }",
  );
  t.throws(() => JSON.stringify(basket), /contains itself/);
  t.match(inspect(shop), /\[module Shop\]/);
  basket[Symbol.dispose]();
  Size.Small[Symbol.dispose]();
  t.type(
    thrown(() => basket.isEmpty()),
    StaleHandleError,
  );
  t.strictSame([inspect(basket), Size.Small.value], ["Shop::Basket <released>", 0], "a constant outlives a `using`");
});

t.test("awkward names stay reachable, and break nothing", async (t) => {
  const { Awkward } = Shop;
  const awkward = await Promise.resolve(new Awkward());
  t.strictSame(
    [Awkward.name(), Awkward.prototype_(), awkward.then_(), awkward.constructor_(), awkward.__proto___()],
    ["own name", 1, 2, 3, 4],
  );
  t.strictSame(
    [awkward["+"](1), awkward.two_ways(), awkward.twoWays(), awkward.to_string(), awkward.$call("then")],
    [6, "snake", "camel", "own", 2],
  );
  t.strictSame(
    [awkward.constructor === Awkward, Object.getPrototypeOf(awkward) === Awkward.prototype, inspect(awkward)],
    [true, true, "Shop::Awkward {}"],
  );
  t.doesNotThrow(() => inspect(Awkward));
});

t.test("records and hashes as plain objects", async (t) => {
  t.strictSame(shop.tally(["a"]), new Map([["a", 1]]));
  const plain = await bridge.import(SHOP, { plain: true });
  t.strictSame(Object.entries(plain.tally(["__proto__"])), [["__proto__", 1]]);
  const basket = new plain.Shop.Basket("Ann").addItem("tea", 2);
  const line = { label: "tea", unitCents: 2 };
  t.strictSame([basket.byLabel(), [...basket], new plain.Shop.Line("tea", 1).double()], [{ tea: line }, [line], line]);
});

t.test("imported objects and Handles go together", async (t) => {
  const handle = bridge.constant("Shop::Basket").call("new", ["Cy"]);
  const basket = await bridge.import(handle);
  t.strictSame([basket instanceof Basket, basket.ownerName], [true, "Cy"]);
  basket.partner = handle;
  t.equal(handle.call("partner"), handle);
  t.type(await bridge.evalCrystalAsync('Shop::Basket.new("Di")'), Handle);
  const other = await Bridge.open();
  const { Shop: OtherShop } = await other.import(SHOP);
  t.type(
    thrown(() => (new OtherShop.Basket("Ed").partner = basket)),
    ForeignHandleError,
  );
  other.close();
});

for (const Kind of [Bridge, Sandbox]) {
  const guest = Kind === Bridge ? bridge : await Sandbox.open();
  const outcome = async (action) => {
    try {
      return await action();
    } catch (error) {
      return error;
    }
  };

  t.test(`${Kind.name}: Ruby`, async (t) => {
    const till = await guest.import(TILL);
    const { Till, welcome, keysOf, span, callWith } = till;
    t.strictSame(
      Object.keys(till)
        .filter((key) => /^[A-Z]/.test(key))
        .sort(),
      ["OPENING_HOUR", "Till"],
      "not what it requires",
    );
    const safe = await Till.Safe.call();
    t.strictSame(
      [safe instanceof Till.Drawer, await safe.clerkName, await safe.isEmpty(), await safe.then_()],
      [true, "nobody", true, "own then"],
    );
    safe.clerkName = "Flo";
    await safe.addCoin(5);
    t.strictSame([await safe.clerkName, await safe.sum((coin) => coin.faceValue), await (await safe.scaler(2))(4)], ["Flo", 5, 8]);
    for await (const coin of safe) t.type(coin, Till.Coin);
    t.strictSame(
      [await welcome("al", undefined, { inCapitals: true }), await safe.$call("count_me"), await callWith(2, (n) => n + 1)],
      ["HI AL!", "count_me", 3],
    );
    t.strictSame(await keysOf({ a: 1 }, { b: 2 }), [["a"], [Symbol.for("b")]]);
    t.equal(await (await new Till.Coin({ faceValue: 3 })).faceValue, 3);
    t.match(await outcome(() => welcome()), { message: "welcome: missing name" });
    t.match(await outcome(() => span(undefined, 3)), { message: /span: argument first cannot be left out/ });
    t.ok((await outcome(() => safe.jam())) instanceof Till.Jammed);
    const plain = await guest.import(TILL, { plain: true });
    t.strictSame(await (await (await new plain.Till.Drawer("Gil")).addCoin(2)).toA(), [{ faceValue: 2 }]);
    t.equal(await (await guest.import({ language: "ruby", source: "def seven = 7" })).seven(), 7);
  });

  t.test(`${Kind.name}: async calls and signals`, async (t) => {
    const { Shop, nap } = await guest.import(SHOP);
    const basket = await (await new Shop.Basket("Ann")).addItem("tea", 2);
    t.equal(await basket.$async().total(async (line) => (await line.unitCents) * 2), 4);
    const controller = new AbortController();
    const napping = outcome(() => nap.$async({ signal: controller.signal })(600));
    setTimeout(() => controller.abort(new Error("enough")), 20);
    t.equal((await napping).message, "enough", "the timer ran while the guest slept");
    await new Promise(setImmediate);
    t.strictSame(await Shop.log, ["woke"], "its ensure clause ran");
    const signal = AbortSignal.timeout(20);
    const keepAlive = setTimeout(() => {}, 60_000);
    t.equal((await outcome(() => basket.$async({ signal }).total(() => new Promise(() => {})))).name, "TimeoutError");
    clearTimeout(keepAlive);
    t.equal((await outcome(() => guest.evalCrystalAsync("Shop.log << %(ran)", { signal }))).name, "TimeoutError");
    t.strictSame(await Shop.log, ["woke"], "an aborted signal starts nothing");
    t.throws(() => basket.$async({ singal: signal }), /singal/);
    await t.rejects(guest.callAsync("nap", [0], { signal: 1 }), /signal: expected an AbortSignal/);
  });

  if (Kind === Bridge) continue;
  t.teardown(() => guest.close());
  t.test("Sandbox: an assignment that fails rejects the object's next call", async (t) => {
    const basket = await (await guest.import(SHOP)).Shop.Basket.new("Ann");
    basket.ownerName = 1;
    await t.rejects(basket.ownerName, /owner_name must be String/);
    t.strictSame([await basket.ownerName, inspect(basket)], ["Ann", "[Shop::Basket in a sandbox]"]);
    t.throws(() => JSON.stringify(basket), /in a sandbox has no JSON/);
  });
}
