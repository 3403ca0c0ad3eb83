# frozen_string_literal: true

module Zoisite
  # The Ruby objects that the bridge holds. Every sending counts, and ids are never reused.
  class Peers
    Entry = Struct.new(:id, :object, :sendings)

    def initialize
      @by_id = {}
      @by_object = {}.compare_by_identity
      @last_id = 0
      @recent = []
    end

    def size = @by_id.size

    def retain(object)
      entry = @by_object[object] ||= @by_id[@last_id += 1] = Entry.new(@last_id, object, 0)
      entry.sendings += 1
      @recent << entry.id
      entry.id
    end

    def fetch(id)
      @by_id.fetch(id) { raise StaleHandle, "Ruby object #{id} was released" }.object
    end

    def release(id, count)
      entry = @by_id[id]
      return if entry.nil? || (entry.sendings -= count).positive?

      @by_id.delete(id)
      @by_object.delete(entry.object)
    end

    # Takes back what the block retained if it fails, since its message will not be sent.
    def undoable
      @recent.clear
      yield
    rescue StandardError
      @recent.each { |id| release(id, 1) }
      raise
    end
  end
end
