# frozen_string_literal: true

# Implements the host's abstract class. Crystal calls `title`, from its own `proclaim`.
class Herald < Arena::Judge
  def title(winner) = winner.potions == 2 ? "the Unscathed" : "the Survivor"
end

Arena.judge = Herald.new
