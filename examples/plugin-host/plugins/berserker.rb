# frozen_string_literal: true

# Lunges for as long as it can afford to.
class Berserker
  def choose(fighter) = fighter.health > 10 ? :lunge : :strike
end

Arena.enter("Berserker", Berserker.new)
