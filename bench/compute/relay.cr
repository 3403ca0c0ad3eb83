# Hundreds of fibers that pass a baton round a ring of channels.
module Relay
  RUNNERS = 300

  def self.run
    hands = Array.new(RUNNERS) { Channel(Int32).new }
    finish = Channel(Int32).new
    RUNNERS.times do |place|
      spawn do
        while (legs = hands[place].receive) > 0
          hands[(place + 1) % RUNNERS].send(legs - 1)
        end
        finish.send(place)
      end
    end
    hands[0].send(2_000_000)
    finish.receive
  end
end
