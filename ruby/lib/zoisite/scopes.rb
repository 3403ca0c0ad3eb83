# frozen_string_literal: true

module Zoisite
  # Crystal's `with scope yield`, for a Ruby block. Shared by the gem and the embedded VM.
  #
  # `instance_exec` would change the block's `self` and hide its instance variables. Instead that object is lent the scope's
  # methods while the block runs. They reach the scope only when called from the block's own lines, so no other code notices.
  module Scopes
    Frame = ::Struct.new(:scope, :names, :receiver, :path, :lines)
    CLASS_OF = ::Kernel.instance_method(:class)
    SAME = ::BasicObject.instance_method(:equal?)
    SINGLETON_METHODS = ::Kernel.instance_method(:singleton_methods)
    WORD = /\A[[:lower:]_][[:word:]]*[?!]?\z/
    # Ruby calls these by itself, on a `self` that it means.
    KEPT = %i[to_s inspect hash eql? dup clone to_a to_h to_json].freeze
    LOCK = ::Thread::Mutex.new

    # Prepended to the class of a block's `self`, and empty whenever no such block runs.
    class Loans < ::Module
      def self.of(mod)
        mod.ancestors.take_while { |other| !other.equal?(mod) }.find { |other| other.is_a?(self) } || new.tap { |loans| mod.prepend(loans) }
      end

      def counts = @counts ||= ::Hash.new(0)

      def lend(name, mod)
        return if (counts[name] += 1) > 1

        visibility = %i[public protected].find { |kind| mod.__send__(:"#{kind}_method_defined?", name) } || :private
        define_method(name) do |*args, **keywords, &block|
          frame = Scopes.frame_for(self, name, ::Kernel.caller_locations(1, 1).first)
          frame ? frame.scope.__send__(name, *args, **keywords, &block) : super(*args, **keywords, &block)
        end
        __send__(visibility, name)
      end

      def take_back(name)
        remove_method(name) if (counts[name] -= 1).zero?
      end
    end

    class << self
      def call(block, scope, *args)
        frame = frame_of(block, scope) or return block.call(*args)
        holder = holder_for(frame.receiver)
        loans = LOCK.synchronize { Loans.of(holder).tap { |found| frame.names.each { |name| found.lend(name, holder) } } }
        frames.unshift(frame)
        block.call(*args)
      ensure
        frames.delete_if { |other| other.equal?(frame) }
        LOCK.synchronize { frame.names.each { |name| loans.take_back(name) } } if loans
      end

      def frame_for(receiver, name, place)
        frames.find do |frame|
          SAME.bind_call(frame.receiver, receiver) && frame.names.include?(name) && place&.path == frame.path &&
            frame.lines.cover?(place.lineno)
        end
      end

      private

      # Innermost first.
      def frames
        thread = ::Thread.current
        thread.thread_variable_get(:zoisite_scopes) || [].tap { |fresh| thread.thread_variable_set(:zoisite_scopes, fresh) }
      end

      # An object that has no singleton class is not given one, which would keep Marshal from dumping it.
      def holder_for(receiver)
        plain = ::Kernel.instance_method(:frozen?).bind_call(receiver) || SINGLETON_METHODS.bind_call(receiver).empty?
        ::Kernel.instance_method(plain ? :class : :singleton_class).bind_call(receiver)
      end

      # A block such as `&:name` has no code that could call the scope.
      def frame_of(block, scope)
        compiled = ::RubyVM::InstructionSequence.of(block) or return
        first, _, last = compiled.to_a[4][:code_location]
        Frame.new(scope, names_of(scope), block.binding.receiver, compiled.path, first..last)
      end

      def names_of(scope)
        klass = CLASS_OF.bind_call(scope)
        mod = ::Module === scope ? scope.singleton_class : klass
        common = (::Module === scope ? klass : ::Object).ancestors + [Habits::Instance, Habits::Content, Habits::Reflection, Definer::Named]
        (mod.ancestors - common).flat_map { |owner| owner.public_instance_methods(false) }.uniq.grep(WORD) - KEPT
      end
    end
  end

  private_constant :Scopes
end
