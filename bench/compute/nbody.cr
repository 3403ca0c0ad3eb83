# Floats in object fields: planets under gravity.
module Nbody
  class Body
    property x : Float64, y : Float64, z : Float64, vx = 0.0, vy = 0.0, vz = 0.0
    getter mass : Float64

    def initialize(@x, @y, @z, @mass)
    end

    def attract(other, dt)
      dx, dy, dz = x - other.x, y - other.y, z - other.z
      square = dx * dx + dy * dy + dz * dz + 0.5
      scale = dt * other.mass / (square * Math.sqrt(square))
      @vx -= dx * scale
      @vy -= dy * scale
      @vz -= dz * scale
    end

    def move(dt)
      @x += vx * dt
      @y += vy * dt
      @z += vz * dt
    end
  end

  def self.run
    bodies = Array.new(6) { |i| Body.new(i * 1.5, (i * i % 5).to_f, i * -0.7, 1.0 + i) }
    600_000.times do
      bodies.each { |a| bodies.each { |b| a.attract(b, 0.00001) unless a.same?(b) } }
      bodies.each(&.move(0.00001))
    end
    (bodies.sum(&.x.abs) * 1000).to_i
  end
end
