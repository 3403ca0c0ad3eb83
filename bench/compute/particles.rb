# The twin of particles.cr. Its objects are changed in place.
module Particles
  class Particle
    attr_reader :x, :bounces

    def initialize(x, y, vx, vy)
      @x = x
      @y = y
      @vx = vx
      @vy = vy
      @bounces = 0
    end

    def advance(time)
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
    swarm = Array.new(5000) { |i| Particle.new(0.0, 1.0 + (i % 17), (i % 7) - 3.0, i % 5 * 0.5) }
    6000.times { swarm.each_index { |index| swarm[index].advance(0.03125) } }
    "#{swarm.sum(&:bounces)} #{swarm.sum(&:x).to_i}"
  end
end
