# The twin of springs.cr.
module Springs
  GRAVITY = 9.81 / 2
  STEP = 1.0 / 512

  class Weight
    attr_accessor :x, :y, :vx, :vy

    def initialize(x, y)
      @x = x
      @y = y
      @vx = @vy = 0.0
    end

    def pull(other)
      dx = other.x - x
      dy = other.y - y
      length = Math.sqrt((dx**2) + (dy**2))
      force = (length - 1.0) * 400 / length * STEP
      self.vx += dx * force
      self.vy += dy * force
      other.vx -= dx * force
      other.vy -= dy * force
    end

    def fall
      @vy -= GRAVITY * STEP
      @vx *= 0.999
      @vy *= 0.999
      @x += @vx * STEP
      @y += @vy * STEP
    end
  end

  def self.run
    chain = Array.new(40) { |place| Weight.new(place.to_f, 0.0) }
    300_000.times do
      (1...chain.size).each { |place| chain[place - 1].pull(chain[place]) }
      (1...(chain.size - 1)).each { |place| chain[place].fall }
    end
    (chain.sum(&:y) * 100).to_i
  end
end
