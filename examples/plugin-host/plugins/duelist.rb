# frozen_string_literal: true

# Follows a drill. Crystal holds this object, and the Enumerator inside it, between turns.
class Duelist
  def initialize
    @drill = %i[strike guard strike lunge].cycle
  end

  def choose(_fighter) = @drill.next
end

Arena.enter(name: "Duelist", brain: Duelist.new)
