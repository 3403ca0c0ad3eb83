# Loads every Ruby file in a folder as a plugin, then lets their fighters fight.
#
#     zoisite run examples/plugin-host/main.cr [-- FOLDER]
require "./arena"

folder = ARGV.first? || File.join(__DIR__, "plugins")

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, Arena)

  Dir.children(folder).select(&.ends_with?(".rb")).sort.each do |name|
    rb.load_script_from_file(File.join(folder, name))
    puts "Loaded #{name}"
  rescue error : Anyolite::RbError
    puts "Skipped #{name}: #{error.message} (#{error.class_name})"
  end

  winner = Arena.play(max_rounds: 20)
  puts winner ? "#{winner} wins after #{Arena.round} rounds, with #{winner.health} health left." : "Nobody came to fight."
  Arena.judge.try { |judge| puts judge.proclaim(winner) } if winner
end
