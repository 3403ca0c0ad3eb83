# Small structs: a ray tracer with mirrors.
module Rays
  class Vec
    attr_reader :x, :y, :z

    def initialize(x, y, z)
      @x = x
      @y = y
      @z = z
    end

    def +(other) = Vec.new(x + other.x, y + other.y, z + other.z)
    def -(other) = Vec.new(x - other.x, y - other.y, z - other.z)
    def *(other) = Vec.new(x * other, y * other, z * other)
    def dot(other) = (x * other.x) + (y * other.y) + (z * other.z)
    def unit = self * (1.0 / Math.sqrt(dot(self)))
  end

  Sphere = Struct.new(:center, :radius) do
    def distance(origin, direction)
      offset = center - origin
      along = offset.dot(direction)
      square = (radius * radius) - offset.dot(offset) + (along * along)
      along - Math.sqrt(square) if square.positive? && along.positive?
    end
  end

  LIGHT = Vec.new(1.0, 2.0, -1.5).unit

  def self.nearest_hit(spheres, origin, direction)
    nearest = 1e9
    hit = nil
    spheres.each do |sphere|
      distance = sphere.distance(origin, direction)
      next unless distance && distance > 1e-6 && distance < nearest

      nearest = distance
      hit = sphere
    end
    [nearest, hit]
  end

  def self.trace(spheres, origin, direction, depth)
    nearest, hit = nearest_hit(spheres, origin, direction)
    return 0.1 unless hit

    point = origin + (direction * nearest)
    normal = (point - hit.center).unit
    shade = [normal.dot(LIGHT), 0.0].max
    depth.zero? ? shade : shade + (0.5 * trace(spheres, point, direction - (normal * (2 * direction.dot(normal))), depth - 1))
  end

  def self.run
    spheres = Array.new(12) { |i| Sphere.new(Vec.new((i % 4 * 2.0) - 3, (i / 4 * 2.0) - 2, 7.0 + (i % 3)), 0.95) }
    eye = Vec.new(0.0, 0.0, 0.0)
    (0...900).sum do |row|
      (0...900).sum { |column| (trace(spheres, eye, Vec.new((column / 900.0) - 0.5, (row / 900.0) - 0.5, 1.0).unit, 3) * 100).to_i }
    end
  end
end
