# frozen_string_literal: true

module Zoisite
  # A thread's variables. Calls from outside run on pooled Fibers, the workers, so what Ruby would keep in a thread's first
  # Fiber is kept in the thread.
  module VM
    WORKERS = { Fiber.current => true }.compare_by_identity

    class << self
      def on_worker? = WORKERS.key?(Fiber.current)

      # What Ruby's own classes would take the current Fiber for: the owner of a lock, or of locals.
      def strand = on_worker? ? Thread.current : Fiber.current
    end

    # On a worker, `Fiber[]` is the storage of the thread that it is running for, and a new Fiber inherits that.
    module ThreadStorage
      def [](key) = VM.on_worker? ? Thread.current.zoisite_storage[key] : super

      def []=(key, value)
        VM.on_worker? ? Thread.current.zoisite_storage[key] = value : super
      end

      def new(*args, **options, &)
        inherits = equal?(Fiber) && options.fetch(:storage, true) == true && VM.on_worker?
        inherits ? super(*args, **options, storage: Thread.current.zoisite_storage, &) : super
      end
    end

    # The same, for the whole of it.
    module WholeThreadStorage
      def storage = equal?(Fiber.current) && VM.on_worker? ? Thread.current.zoisite_storage.compact : super
    end

    Fiber.singleton_class.prepend(ThreadStorage)
    Fiber.prepend(WholeThreadStorage)

    # The part of Thread that holds values.
    class Thread
      def [](key) = zoisite_locals[zoisite_symbol(key)]
      def key?(key) = zoisite_locals.key?(zoisite_symbol(key))
      def keys = zoisite_locals.keys
      def fetch(key, ...) = zoisite_locals.fetch(zoisite_symbol(key), ...)

      def []=(key, value)
        value.nil? ? zoisite_locals.delete(zoisite_symbol(key)) : zoisite_locals[zoisite_symbol(key)] = value
      end

      def thread_variable_get(key) = zoisite_variables[zoisite_symbol(key)]
      def thread_variable?(key) = zoisite_variables.key?(zoisite_symbol(key))
      def thread_variables = zoisite_variables.keys

      def thread_variable_set(key, value)
        value.nil? ? zoisite_variables.delete(zoisite_symbol(key)) : zoisite_variables[zoisite_symbol(key)] = value
        value
      end

      def group = @zoisite_group || ThreadGroup::Default

      def zoisite_storage = @zoisite_storage ||= {}

      private

      def zoisite_variables = @zoisite_variables ||= {}

      def zoisite_locals
        return @zoisite_locals ||= {} if VM.on_worker? || !equal?(Thread.current)

        Fiber.current.instance_eval { @zoisite_locals ||= {} }
      end

      def zoisite_symbol(key)
        key.is_a?(Symbol) || key.is_a?(String) ? key.to_sym : Kernel.raise(TypeError, "#{key.inspect} is not a symbol nor a string")
      end

      def zoisite_inherit(parent)
        @zoisite_group = parent.group
        @zoisite_masks = parent.instance_variable_get(:@zoisite_masks).dup
        @zoisite_storage = Fiber.current.storage&.dup
      end
    end
  end
end
