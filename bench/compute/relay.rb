# The twin of relay.cr. Ruby has no channels of fibers, so each runner hands over to the next directly.
module Relay
  RUNNERS = 300

  def self.run
    runners = Array.new(RUNNERS) do |place|
      Fiber.new do |legs|
        legs = runners[(place + 1) % RUNNERS].transfer(legs - 1) while legs.positive?
        place
      end
    end
    runners[0].transfer(2_000_000)
  end
end
