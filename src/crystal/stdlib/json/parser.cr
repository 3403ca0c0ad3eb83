# Reads one whole document.
class JSON::Parser
  property max_nesting : Int32 = 512

  def initialize(string_or_io @input : String | IO)
  end

  def parse : JSON::Any
    pull = PullParser.new(@input, wording: "unexpected token '%s'", max_nesting: max_nesting)
    document = Any.new(pull)
    pull.kind.eof? ? document : pull.raise_unexpected
  end
end
