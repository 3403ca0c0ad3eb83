# Text under construction, held by the runtime.
class Zoisite::TextBuffer
  @[Native("text.newBuffer")]
  def self.new : Zoisite::TextBuffer
  end

  @[NativeCode("$0.bytesize")]
  def bytesize : Int32
  end

  @[NativeCode("$0.add($1)")]
  def add(text : String) : Nil
  end

  @[NativeCode("$0.addChar($1)")]
  def add(char : Char) : Nil
  end

  @[NativeCode("$0.addByte($1)")]
  def add_byte(byte : UInt8) : Nil
  end

  @[NativeCode("$0.truncate($1)")]
  def truncate(bytesize : Int32) : Nil
  end

  @[NativeCode("$0.toStr()")]
  def text : String
  end
end
