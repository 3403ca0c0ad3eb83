# frozen_string_literal: true

module Zoisite
  # Exceptions on their way out of Ruby and into it. `src/ruby-vm/failures.ts` is the other half.
  #
  # A backtrace has one `converse` frame wherever another language stands between two Ruby frames. As an
  # exception passes each such place, the foreign frames are put in for it.
  module VM
    # Carries another language's jump through Ruby frames.
    class Unwind < Exception; end # rubocop:disable Lint/InheritException

    # Past this many frames, those of other languages are left out, or deep recursion would take quadratic time.
    MERGED_FRAMES = 100

    class << self
      def raise_exception(details) = raise(exception(*details))

      def exception(kind, *details)
        case kind
        when :exit then SystemExit.new(*details)
        when :returning then returning(*details)
        else foreign(*details)
        end
      end

      def report(error)
        return [error, error.status] if error.is_a?(SystemExit)

        owner, carrier = error.instance_variable_get(:@zoisite_origin)
        frames = error.backtrace || []
        frames = frames.first(boundary(frames) || MERGED_FRAMES)
        [error, nil, error.class.name || error.class.inspect, message_of(error), Zoisite.user_frames(frames), (carrier if owner.equal?(error))]
      end

      private

      def foreign(ruby_class_name, message, foreign_class, frames, carrier)
        outer = caller.drop_while { |frame| frame.start_with?("<internal:zoisite") }
        error = Zoisite.foreign_error(ruby_class_name, message, foreign_class, frames, outer)
        error.instance_variable_set(:@zoisite_origin, [error, carrier])
        error
      end

      def returning(error, inner)
        frames = error.backtrace
        cut = frames && !error.frozen? && boundary(frames)
        error.set_backtrace(inner + frames.drop(cut + 1)) if cut
        error
      end

      def boundary(frames) = frames.first(MERGED_FRAMES).index { |frame| frame.end_with?("`converse'") && frame.start_with?("<internal:") }

      def message_of(error)
        message = error.message
        message.is_a?(String) ? message : message.inspect
      rescue StandardError, SystemStackError
        "(its message could not be read)"
      end
    end
  end
end
