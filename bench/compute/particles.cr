# An array of mutable structs, each read, changed and stored back.
module Particles
  struct Particle
    property x : Float64, y : Float64, vx : Float64, vy : Float64, bounces = 0

    def initialize(@x, @y, @vx, @vy)
    end

    def advance(time : Float64) : Nil
      @vy -= time
      @x += @vx * time
      @y += @vy * time
      return if @y >= 0
      @y = -@y
      @vy = -@vy
      @bounces += 1
    end
  end

  def self.run
    swarm = Array.new(5000) { |i| Particle.new(0.0, 1.0 + i % 17, i % 7 - 3.0, i % 5 * 0.5) }
    6000.times do
      swarm.each_index do |index|
        particle = swarm[index]
        particle.advance(0.03125)
        swarm[index] = particle
      end
    end
    "#{swarm.sum(&.bounces)} #{swarm.sum(&.x).to_i}"
  end
end
