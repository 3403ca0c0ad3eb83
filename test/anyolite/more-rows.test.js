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

t.test("options", async (t) => {
  const flags = ["anyolite_external_ruby", "use_general_object_format_chars", "anyolite_use_msvcrt_lib"];
  t.equal(checkRows(t, "options.cr", { flags }).stderr, "> Wrapping Instrument as Instrument\n", "only verbose reports anything");
});
