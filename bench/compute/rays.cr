# Small structs: a ray tracer with mirrors.
module Rays
  record Vec, x : Float64, y : Float64, z : Float64 do
    def +(other)
      Vec.new(x + other.x, y + other.y, z + other.z)
    end

    def -(other)
      Vec.new(x - other.x, y - other.y, z - other.z)
    end

    def *(factor)
      Vec.new(x * factor, y * factor, z * factor)
    end

    def dot(other)
      x * other.x + y * other.y + z * other.z
    end

    def unit
      self * (1.0 / Math.sqrt(dot(self)))
    end
  end

  record Sphere, center : Vec, radius : Float64 do
    def distance(origin, direction)
      offset = center - origin
      along = offset.dot(direction)
      square = radius * radius - offset.dot(offset) + along * along
      along - Math.sqrt(square) if square > 0 && along > 0
    end
  end

  LIGHT = Vec.new(1.0, 2.0, -1.5).unit

  def self.trace(spheres, origin, direction, depth) : Float64
    nearest, hit = 1e9, nil
    spheres.each do |sphere|
      distance = sphere.distance(origin, direction)
      nearest, hit = distance, sphere if distance && distance > 1e-6 && distance < nearest
    end
    return 0.1 unless hit
    point = origin + direction * nearest
    normal = (point - hit.center).unit
    shade = Math.max(normal.dot(LIGHT), 0.0)
    depth == 0 ? shade : shade + 0.5 * trace(spheres, point, direction - normal * (2 * direction.dot(normal)), depth - 1)
  end

  def self.run
    spheres = Array.new(12) { |i| Sphere.new(Vec.new(i % 4 * 2.0 - 3, i // 4 * 2.0 - 2, 7.0 + i % 3), 0.95) }
    eye = Vec.new(0.0, 0.0, 0.0)
    (0...900).sum do |row|
      (0...900).sum { |column| (trace(spheres, eye, Vec.new(column / 900 - 0.5, row / 900 - 0.5, 1.0).unit, 3) * 100).to_i }
    end
  end
end
