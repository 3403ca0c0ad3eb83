# What a reader sees as one character: an extended grapheme cluster.
struct String::Grapheme
  def self.split(text : String) : Array(String::Grapheme)
    Array(String).adopt(clusters(text)).map { |cluster| new(cluster) }
  end

  @[Native("text.graphemes")]
  private def self.clusters(text : String) : Zoisite::Storage(String)
  end

  @cluster : String

  def initialize(cluster : Char | String)
    @cluster = cluster.to_s
  end

  def size : Int32
    @cluster.size
  end

  def bytesize : Int32
    @cluster.bytesize
  end

  def to_s : String
    @cluster
  end

  def to_s(io : IO) : Nil
    io << @cluster
  end

  def inspect(io : IO) : Nil
    io << "String::Grapheme(" << (size == 1 ? @cluster[0].inspect : @cluster.inspect) << ")"
  end
end
