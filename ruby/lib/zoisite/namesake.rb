# frozen_string_literal: true

require "rbconfig"

module Zoisite
  # Lets a class or module of Ruby's answer for a Crystal type that has the same name. It is prepended to that one's singleton class.
  #
  # A class method that only Crystal has goes to Crystal. One that both have stays Ruby's, unless Ruby's cannot take the
  # arguments. Ruby's built-in classes take any, so there the file that loaded the library gets Crystal's, and all others Ruby's.
  class Namesake < Module
    OWN_FOLDER = File.join(__dir__, "")
    RUBY_FOLDERS = ["<internal:", *RbConfig::CONFIG.values_at("rubylibdir", "archdir").map { |folder| File.join(folder, "") }].freeze

    class << self
      def of(own)
        own.singleton_class.ancestors.find { |mod| mod.is_a?(self) && mod.own.equal?(own) } ||
          new(own).tap { |namesake| own.singleton_class.prepend(namesake) }
      end

      def ours?(method) = method.source_location&.first&.start_with?(OWN_FOLDER)

      def blank?(klass)
        klass.superclass.equal?(Object) && klass.instance_method(:initialize).owner.equal?(BasicObject) && !built_in?(klass) &&
          klass.singleton_class.instance_method(:new).then { |method| method.owner.equal?(Class) || ours?(method) }
      end

      # What C defines has no place, or line 0 of whatever was running.
      def built_in?(mod)
        file, line = Object.const_source_location(Module.instance_method(:name).bind_call(mod).to_s)
        file.nil? || line.zero? || file.start_with?(*RUBY_FOLDERS)
      rescue NameError
        false
      end
    end

    attr_reader :own

    def initialize(own)
      super()
      @own = own
      @built_in = Namesake.built_in?(own)
    end

    def stand_for(foreign)
      instance_methods(false).each { |name| remove_method(name) }
      @loader = outside_caller(nil)
      (foreign.singleton_methods(false) | (Class === foreign ? [:new] : [])).each { |name| share(name, foreign) }
      own = @own
      define_method(:===) { |object| super(object) || (equal?(own) && foreign === object) } # rubocop:disable Style/CaseEquality
      give_way(foreign) if Class === foreign && foreign.superclass.equal?(own)
    end

    # Whether this call is for Crystal, though Ruby has the method too.
    def for_crystal?(method, args, keywords)
      return outside_caller == @loader if @built_in

      kinds = method.parameters.map(&:first)
      count = args.size + (keywords.empty? || kinds.intersect?(%i[key keyreq keyrest]) ? 0 : 1)
      count < kinds.count(:req) || (count > kinds.count(:req) + kinds.count(:opt) && !kinds.include?(:rest))
    end

    private

    def outside_caller(depth = 6)
      caller_locations(2, depth).map(&:path).find { |path| !path.start_with?(OWN_FOLDER.chop, "<internal:") }
    end

    def share(name, foreign)
      namesake = self
      own = @own
      rival = rival_of(name)
      return share_blank_constructor(foreign) if name == :new && foreign.is_a?(Class) && foreign.superclass.equal?(own)

      define_method(name) do |*args, **keywords, &block|
        to_crystal = !equal?(foreign) && (rival.nil? || (equal?(own) && namesake.for_crystal?(rival, args, keywords)))
        to_crystal ? foreign.public_send(name, *args, **keywords, &block) : super(*args, **keywords, &block)
      end
    end

    def rival_of(name)
      return unless @own.respond_to?(name)

      method = @own.singleton_class.instance_method(name)
      name == :new && method.owner.equal?(Class) ? @own.instance_method(:initialize) : method
    end

    # Crystal's object is one of the class too, so it is made whenever Crystal can.
    def share_blank_constructor(foreign)
      own = @own
      define_method(:new) do |*args, **keywords, &block|
        next super(*args, **keywords, &block) unless equal?(own)

        begin
          foreign.new(*args, **keywords, &block)
        rescue ArgumentError
          args.empty? && keywords.empty? ? super(&block) : raise
        end
      end
    end

    # The instance methods that the application wrote win over Crystal's.
    def give_way(foreign)
      (@own.instance_methods(false) & foreign.instance_methods(false)).each { |name| foreign.remove_method(name) }
    end
  end
end
