# frozen_string_literal: true

Arena.on(:round_end) do |round|
  bars = Arena.each_fighter.map { |fighter| "#{fighter} #{("#" * fighter.health.fdiv(3).ceil).ljust(Arena::MAX_HEALTH / 3, ".")}" }
  puts "Round #{round}: #{bars.join("  ")}"
end

Arena.on(:knockout) do |blow|
  blow => { attacker:, target:, damage: }
  puts "  #{attacker} fells #{target} with a blow of #{damage}"
end
