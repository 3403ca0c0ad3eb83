require "./digest"

# :nodoc:
# A digest that Node computes.
abstract class Digest::Cryptographic < Digest
  # :nodoc:
  class State
    @[Native("formats.newHash", context: true)]
    def self.new(algorithm : String) : State
    end

    @[Native("formats.updateHash")]
    def update(data : String) : Nil
    end

    @[Native("formats.hashSoFar")]
    def result : String
    end

    @[NativeCode("$0.copy()")]
    def copy : State
    end
  end

  getter name : String
  getter digest_size : Int32
  getter block_size : Int32
  protected setter state : State

  def initialize(@name : String, @digest_size : Int32, @block_size : Int32)
    @state = State.new(name)
  end

  def dup : self
    copy = super
    copy.state = @state.copy
    copy
  end

  def update_impl(data : Bytes) : Nil
    @state.update(String.new(data))
  end

  def final_impl(dst : Bytes) : Nil
    @state.result.to_slice.copy_to(dst)
  end

  def reset_impl : Nil
    @state = State.new(@name)
  end
end

@[Autoload(OpenSSL)]
require "../openssl"
