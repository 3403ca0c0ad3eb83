// What a time limit adds to a call into Ruby, and how long the common libraries take to load, against MRI.
import fs from "node:fs";
import path from "node:path";

const CALLS = `require "anyolite"

class Event
  getter count = 1
end

method, calls = ARGV[0], ARGV[1].to_i
Anyolite::RbInterpreter.create(time_limit: ARGV[2]? ? 10.seconds : nil) do |rb|
  Anyolite.wrap(rb, Event)
  plugin = Anyolite.eval("Class.new { def alone(event) = 1; def asking(event) = event.count }.new")
  event = Event.new
  rounds = Array.new(5) do
    Time.measure { calls.times { Anyolite.call_rb_method_of_object(plugin, method, {event}, cast_to: Int32) } }
  end
  print rounds.min.total_microseconds / calls
end
`;

const REQUIRES = `began = Process.clock_gettime(Process::CLOCK_MONOTONIC)
%w[json yaml erb time].each { |name| require name }
print (Process.clock_gettime(Process::CLOCK_MONOTONIC) - began) * 1000
`;

export default async function (bench) {
  const [calls, requires] = ["calls.cr", "requires.rb"].map((name) => path.join(bench.folder, name));
  fs.writeFileSync(calls, CALLS);
  fs.writeFileSync(requires, REQUIRES);
  const figure = (...command) => Number(bench.run(command).stdout);
  const ours = (...args) => figure(...bench.zoisite, "run", ...args);

  ours(requires);
  for (const [label, method, count] of [
    ["call under time_limit", "alone", "40000"],
    ["the same, calling back", "asking", "4000"],
  ]) {
    const contenders = { zoisite: () => ours(calls, "--", method, count, "limit"), "no limit": () => ours(calls, "--", method, count) };
    await bench.compare(label, contenders, { rounds: 3, unit: "us" });
  }
  if (bench.has("ruby")) await bench.compare("require 4 libraries", { zoisite: () => ours(requires), MRI: () => figure("ruby", requires) });
}
