# frozen_string_literal: true

# Drinks when hurt, and finishes off whoever is weak.
class Medic
  def choose(fighter)
    return :drink if fighter.health <= 12 && fighter.potions.positive?

    Arena.each_fighter { |other| return :strike if other != fighter && other.health <= 8 }
    fighter.last_move == Arena::Move::Guard ? :strike : :guard
  end
end

Arena.enter("Medic", Medic.new)
