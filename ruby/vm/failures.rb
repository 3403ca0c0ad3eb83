# frozen_string_literal: true

module Zoisite
  # Exceptions on their way out of Ruby and into it. `src/ruby-vm/failures.ts` is the other half.
  module VM
    # Carries another language's jump through Ruby frames.
    class Unwind < Exception; end # rubocop:disable Lint/InheritException

    OWN_FILE = "<zoisite"
    MOST_CAUSES = 20
    MOST_HINTS = 100

    @hints = {}

    # Puts the foreign frames in front of Ruby's only when asked, since most exceptions are rescued unread.
    module MergedBacktrace
      include ForeignError

      def backtrace
        frames = super
        return frames unless frames&.first&.start_with?(OWN_FILE)

        set_backtrace(@foreign_frames + frames.drop_while { |frame| frame.start_with?(OWN_FILE) })
      end
    end

    # Answers the getters of the exception in its own language.
    module ForeignGetters
      include MergedBacktrace

      def method_missing(name, *args) = args.empty? && respond_to_missing?(name, false) ? @zoisite_origin[1].send_across(name.name) : super

      # `raise` asks every exception whether it is a String.
      def respond_to_missing?(name, _include_private)
        (name != :to_str && @zoisite_origin&.last&.send_across("respond_to?", name.name)) || super
      end
    end

    class << self
      # An exception that goes straight back has no handle, and is the one that the caller has just `reported`.
      def raise_exception(details, reported = nil)
        kind, first, *rest = details
        case kind
        when :exit then raise SystemExit, first
        when :returning then raise_again(first || reported, *rest)
        else raise_foreign(first, *rest)
        end
      end

      # A copy, such as `raise error, "new message"` makes, has the variable but is no longer the foreign error.
      def report(error)
        status = error.is_a?(SystemExit) && error.status
        [error, status, *details_of(error), causes_of(error)]
      end

      private

      def details_of(error)
        owner, origin = error.instance_variable_get(:@zoisite_origin)
        origin = nil unless owner.equal?(error)
        message = text { error.message }
        [text { error.class.name || error.class.inspect }, message, frames_of(error), origin, (hint_for(error, message) unless origin)]
      end

      def causes_of(error)
        return unless error.cause

        causes = []
        causes << details_of(error) while causes.size < MOST_CAUSES && (error = error.cause).is_a?(Exception)
        causes
      rescue StandardError
        nil
      end

      # Looking for a likely name takes milliseconds, and a host may rescue the same mistake in a loop.
      def hint_for(error, message)
        return unless error.is_a?(NameError) || error.is_a?(KeyError) || error.is_a?(NoMatchingPatternKeyError)

        @hints.clear if @hints.size >= MOST_HINTS
        @hints[[message, frames_of(error).first]] ||= begin
          require "did_you_mean"
          DidYouMean.formatter.message_for(error.corrections).strip
        rescue StandardError, ScriptError, SystemStackError
          ""
        end
      end

      def raise_foreign(*details)
        cause = cause_from(details[6])
        error = foreign(*details.first(6))
        cause ? raise(error, cause:) : raise(error)
      end

      # Only raising gives an exception a cause of its own.
      def cause_from(details)
        details.is_a?(Array) ? raise_exception(details) : details
      rescue Exception => e # rubocop:disable Lint/RescueException
        e
      end

      def foreign(ruby_class_name, message, foreign_class, frames, origin, untrusted)
        error = ExceptionClass.named(ruby_class_name, untrusted:).exception(message).extend(ForeignGetters)
        error.instance_variable_set(:@crystal_class, foreign_class)
        error.instance_variable_set(:@foreign_frames, frames)
        error.instance_variable_set(:@zoisite_origin, [error, origin])
        error
      end

      # `raise` saves the whole stack, which at every level of a deep one adds up. The C function `propagate` only jumps.
      def raise_again(error, start = nil, length = nil, foreign_frames = nil)
        frames = error.backtrace
        frames[start, length] = foreign_frames if start && frames.is_a?(Array) && !frames.frozen? && start < frames.size
        frames ? propagate(error) : raise(error)
      end

      def frames_of(error)
        frames = error.backtrace
        frames.is_a?(Array) ? frames : []
      end

      def text
        value = yield
        value.is_a?(String) ? value : String.new(value.inspect)
      rescue StandardError, SystemStackError
        "(unreadable)"
      end
    end
  end
end
