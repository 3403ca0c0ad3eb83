# Crystal's `page` calls these methods.
class Shouting < Formatter
  def format(line) = "#{line.upcase}!"
end

class Mirrored < Formatter
  def format(line) = "#{line} | #{line.reverse}"
end
