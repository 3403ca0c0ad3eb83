# frozen_string_literal: true

require_relative "autoloads"
require_relative "definer"
require_relative "namesake"

module Zoisite
  # Where a program's names go in an application, for a Definer. No class of the application's or of Ruby's is
  # replaced, and neither is a method that every object has.
  class AppNames
    def initialize
      # What we have bound at the top level and in the application's modules, by the name of that module.
      @bound = Hash.new { |all, under| all[under] = {} }
    end

    # One that is only promised by `autoload` is loaded, since it is the application's all the same.
    def existing(under, name)
      Autoloads.withdraw(name) if under.equal?(Object)
      under.const_get(name, false) if under.const_defined?(name, false)
    end

    # Has the block give a top-level constant when it is first used. Gives nil if the name is the application's.
    def promise(name, &)
      unbind_constant(Object, name)
      return if Object.const_defined?(name, false)

      note(Object, name, nil)
      Autoloads.add(name, &)
    end

    def reopens?(existing, description)
      Definer::Replacing.reopens?(existing, description) && !foreign?(existing) && !Namesake.built_in?(existing)
    end

    # A class that makes only empty objects can be the parent of its namesake, whose instances then have the methods of both.
    def parent_beside(existing) = (existing if Class === existing && !foreign?(existing) && Namesake.blank?(existing))

    def function_owner(name)
      taken = (Object.method_defined?(name) || Object.private_method_defined?(name)) && !Namesake.ours?(Object.instance_method(name))
      return Object unless taken

      note(Object, name, "Crystal's #{name} is defined on main alone, since Ruby has a method of that name")
      TOPLEVEL_BINDING.receiver.singleton_class
    end

    def bind(under, name, value)
      present = existing(under, name)
      return if present.equal?(value) && under.const_defined?(name, false)
      return stand_beside(present, under, name, value) if Module === present && !foreign?(present) && !bound?(under, name)

      complaint = "Crystal's #{path(under, name)} has replaced Ruby's constant of that name" if under.const_defined?(name, false)
      note(under, name, complaint) unless foreign?(under)
      Definer::Replacing.bind(under, name, value)
    end

    # Takes back the top-level names of a program.
    def unbind(names)
      names.each do |name|
        if name.match?(/\A[A-Z]\w*\z/)
          unbind_constant(Object, name)
        elsif Object.private_method_defined?(name, false) && Namesake.ours?(Object.instance_method(name))
          Object.remove_method(name)
        end
      end
    end

    private

    def foreign?(mod) = Definer::Named === mod
    def bound?(under, name) = @bound[under.name][name] == :bound
    def path(under, name) = under.equal?(Object) ? name : "#{under}::#{name}"

    def unbind_constant(under, name)
      Autoloads.withdraw(name) if under.equal?(Object)
      return unless bound?(under, name) && under.const_defined?(name, false)

      @bound[under.name].delete(name)
      under.__send__(:remove_const, name)
    end

    # Warns only the first time, not at every reload.
    def note(under, name, complaint, how = :bound)
      warn "zoisite: #{complaint}" if complaint && !@bound[under.name].key?(name)
      @bound[under.name][name] = how
    end

    def stand_beside(own, under, name, value)
      joins = Module === value
      outcome = joins ? "and gains what it lacks of Crystal's" : "so Crystal's constant of that name is not defined"
      note(under, name, "Ruby's #{path(under, name)} stays, #{outcome}", :beside)
      return unless joins

      Namesake.of(own).stand_for(value)
      value.constants(false).each do |inner|
        taken = own.const_defined?(inner, false) && !(Module === own.const_get(inner, false)) && !bound?(own, inner.name)
        bind(own, inner.name, value.const_get(inner, false)) unless taken
      end
    end
  end
end
