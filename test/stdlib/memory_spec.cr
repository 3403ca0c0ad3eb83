require "spec"
require "bit_array"
require "weak_ref"

private struct Counter
  property count = 0
end

describe Pointer do
  it "reads and writes the variable that it points at" do
    number = 1
    pointerof(number).value += 2
    counter = Counter.new
    pointerof(counter).value.count = 5
    {number, counter.count}.should eq({3, 5})
  end

  it "checks every access" do
    pointer = Pointer.malloc(3) { |index| index * 2 }
    (pointer + 2)[-1].should eq(2)
    expect_raises(IndexError, "Pointer access out of bounds") { pointer[3] }
    expect_raises(IndexError, "Pointer access out of bounds") { (pointer - 1).value }
    expect_raises(IndexError, "Pointer access out of bounds") { pointer.to_slice(4) }
    expect_raises(IndexError, "Pointer access out of bounds") { Pointer(Int32).new(64).value }
    expect_raises(IndexError, "Null pointer access") { Pointer(Int32).null.value }
  end

  it "comes back from Void* and from its address" do
    words = Pointer.malloc(2) { |index| "w#{index}" } + 1
    words.as(Void*).as(String*).value.should eq("w1")
    Pointer(String).new(words.address).value.should eq("w1")
    expect_raises(TypeCastError, "Can't access memory of String through a Pointer(Int32)") { words.as(Int32*).value }
  end

  it "shows the bytes of numbers" do
    wide = -2_i64
    pointerof(wide).as(UInt8*)[7] = 0x7f
    wide.should eq(Int64::MAX - 1)
    1.5.unsafe_as(UInt64).should eq(0x3FF8_0000_0000_0000_u64)
    0x0102_u16.unsafe_as(StaticArray(UInt8, 2)).to_a.should eq([2, 1])
  end

  it "leads back to an object of a subclass" do
    KeyError.new("k").as(Void*).as(Exception).class.should eq(KeyError)
  end

  it "carries a boxed value" do
    Box({Int32, String}).unbox(Box.box({1, "a"})).should eq({1, "a"})
  end
end

describe Slice do
  it "shares memory with its parts, and moves overlapping runs" do
    bytes = Bytes.new(100, &.to_u8)
    bytes[1, 99].move_from(bytes[0, 99])
    bytes[2..3].fill(0xff)
    bytes[0, 6].hexstring.should eq("0000ffff0304")
    bytes[99, 2]?.should be_nil
  end

  it "can be read-only" do
    expect_raises(Exception, "Can't write to read-only Slice") { Slice[2, 1, read_only: true].sort! }
  end

  it "dumps bytes" do
    Bytes[72, 0].hexdump.should eq("00000000  48 00#{" " * 45}H.\n")
  end
end

describe StaticArray do
  it "is copied on assignment" do
    original = StaticArray[3, 1, 2]
    copy = original
    copy[0] = 0
    {original.sort.inspect, original[0], copy[0]}.should eq({"StaticArray[1, 2, 3]", 3, 0})
  end
end

describe BitArray do
  it "agrees with an array of Bool across word boundaries" do
    random = Random.new(2)
    bits = BitArray.new(100)
    model = Array.new(100, false)
    200.times do |step|
      start, count = random.rand(100), random.rand(70)
      if step.even?
        bits.toggle(start, count)
        model.fill(start, count) { |index| !model[index] }
      else
        {bits, model}.each(&.fill(step % 4 == 1, start, count))
      end
      {bits.to_a, bits.count(true), bits.index(false, start)}.should eq({model, model.count(true), model.index(false, start)})
    end
  end
end

describe WeakRef do
  it "gives its target while that is alive" do
    target = [1]
    WeakRef.new(target).value.should be(target)
  end
end

describe GC do
  it "keeps what a pointer holds when it is reallocated" do
    bytes = GC.malloc_atomic(2).as(UInt8*)
    bytes[1] = 7
    GC.realloc(bytes, 4).to_slice(4).should eq(Bytes[0, 7, 0, 0])
  end
end
