# The examples and the groups around them, as `describe` and `it` declare them.
module Spec
  # What an example and a group have in common.
  class Heading
    getter description : String
    getter file : String
    getter line : Int32
    getter end_line : Int32
    getter? focus : Bool
    getter tags : Array(String)

    def initialize(@description : String, @file : String, @line : Int32, @end_line : Int32, @focus : Bool, tags)
      @tags = tags.nil? ? [] of String : tags.is_a?(String) ? [tags] : tags.to_a
    end
  end

  abstract class Item
    getter heading : Heading
    getter parent : ExampleGroup?

    delegate description, file, line, end_line, focus?, to: @heading

    def initialize(@heading : Heading, @parent : ExampleGroup?)
    end

    def tags : Set(String)?
      @heading.tags.to_set unless @heading.tags.empty?
    end

    def all_tags : Set(String)
      lineage.flat_map(&.heading.tags).to_set
    end

    def full_description : String
      lineage.map(&.heading.description).reject(&.empty?).join(" ")
    end

    # The groups around this item, outermost first, and then the item. The root is left out.
    def lineage : Array(Item)
      parent = @parent
      parent ? parent.lineage << self : [] of Item
    end
  end

  class Example < Item
    # What an `around_each` hook is given.
    struct Procsy
      getter example : Example

      def initialize(@example : Example, @proc : ->)
      end

      def run : Nil
        @proc.call
      end
    end

    # Nil for a pending example.
    getter block : (->)?

    def initialize(heading : Heading, parent : ExampleGroup, @block : (->)?)
      super(heading, parent)
    end
  end

  class ExampleGroup < Item
    # What an `around_all` hook is given.
    struct Procsy
      getter example_group : ExampleGroup

      def initialize(@example_group : ExampleGroup, @proc : ->)
      end

      def run : Nil
        @proc.call
      end
    end

    getter children = [] of Item
    getter before_all = [] of ->
    getter after_all = [] of ->
    getter before_each = [] of ->
    getter after_each = [] of ->
    getter around_each = [] of Example::Procsy ->
    getter around_all = [] of ExampleGroup::Procsy ->

    # Keeps the items that *wanted* accepts, whole, and the groups that lead to them.
    def keep(wanted : Item -> Bool) : Nil
      @children.select! do |child|
        next true if wanted.call(child)
        next false unless child.is_a?(ExampleGroup)
        child.keep(wanted)
        !child.children.empty?
      end
    end

    # Keeps the innermost items that *wanted* accepts.
    def keep_innermost(wanted : Item -> Bool) : Nil
      keep(->(item : Item) { wanted.call(item) && !(item.is_a?(ExampleGroup) && item.descendants.any? { |inner| wanted.call(inner) }) })
    end

    def descendants : Array(Item)
      items = [] of Item
      @children.each do |child|
        items << child
        items.concat(child.descendants) if child.is_a?(ExampleGroup)
      end
      items
    end
  end
end
