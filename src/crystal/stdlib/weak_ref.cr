# A reference that does not keep its target alive. JavaScript clears one only after control has returned to its event loop.
class WeakRef(T)
  @target : Zoisite::Opaque

  def initialize(target : T)
    @target = WeakRef.hold(target)
  end

  def value : T?
    follow(@target)
  end

  @[NativeCode("(typeof $0 === 'object' && $0 !== null ? new WeakRef($0) : { deref: () => $0 })")]
  protected def self.hold(target) : Zoisite::Opaque
  end

  @[NativeCode("$1.deref()")]
  private def follow(target : Zoisite::Opaque) : T?
  end
end
