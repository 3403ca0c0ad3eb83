# frozen_string_literal: true

module Zoisite
  # Top-level constants whose value a block gives on first use. They are Ruby's own autoloads, so `defined?`, `constants`
  # and reopening all see them. Ruby loads those by calling `require` on main, which is where they are caught.
  module Autoloads
    Autoload = Struct.new(:name, :feature, :block, :loading)
    PREFIX = File.join(__dir__, "autoload-").freeze

    # Prepended to main alone.
    module Requiring
      private

      def require(feature) = feature.is_a?(String) && feature.start_with?(PREFIX) ? Autoloads.required(feature) : super
    end

    @by_name = {}
    @by_feature = {}
    @count = 0

    class << self
      def add(name, &block)
        TOPLEVEL_BINDING.receiver.singleton_class.prepend(Requiring) if @count.zero?
        autoload = Autoload.new(name, "#{PREFIX}#{@count += 1}.rb", block)
        Object.autoload(name, autoload.feature)
        @by_name[name] = @by_feature[autoload.feature] = autoload
      end

      # Defines the constant, unless Ruby is about to, or something else has taken its place.
      def fulfil(autoload, value)
        Object.const_set(autoload.name, value) if !autoload.loading && forget(autoload) && pending?(autoload)
      end

      def withdraw(name)
        autoload = @by_name[name] or return
        Object.__send__(:remove_const, name) if forget(autoload) && pending?(autoload)
      end

      # A thread that has waited for another comes here too, and finds it done.
      def required(feature)
        autoload = @by_feature[feature] or return false
        autoload.loading = true
        value = autoload.block.call
        Object.const_set(autoload.name, value) if forget(autoload)
        true
      end

      private

      def forget(autoload) = @by_feature.delete(autoload.feature) && @by_name.delete(autoload.name)
      def pending?(autoload) = Object.autoload?(autoload.name, false) == autoload.feature
    end
  end
  private_constant :Autoloads
end
