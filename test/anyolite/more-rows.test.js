// Rows that need a library, or that report on standard error.
import t from "tap";
import { checkRows, checkScriptRows } from "./support.js";

t.test("a loaded library", async (t) => t.equal(checkScriptRows(t, "library.rb", "library.cr").stderr, "", "nothing is reported"));

t.test("bookkeeping", async (t) => {
  t.same(checkRows(t, "bookkeeping.cr").stderr.split("\n"), [
    "warning: Trout is not a subclass of Fish in Ruby, which has seen it already: wrap Fish before any Ruby runs",
    "warning: another Ticket already has this rb_ref_id",
    "RbRefTable: added a reference to Bird",
    "RbRefTable: dropped the wrapper of Bird",
    "",
  ]);
});
