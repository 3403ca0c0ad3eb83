# frozen_string_literal: true

module Zoisite
  # The Ruby objects that the bridge holds. Every sending counts, and ids are never reused.
  class Peers
    Entry = Struct.new(:id, :object, :sendings)

    def initialize
      @by_id = {}
      @by_object = {}.compare_by_identity
      @last_id = 0
      @lock = Mutex.new
    end

    def size = @by_id.size
    def [](id) = @by_id[id]

    def retain(object)
      @lock.synchronize do
        entry = @by_object[object] ||= @by_id[@last_id += 1] = Entry.new(@last_id, object, 0)
        entry.sendings += 1
        entry.id
      end
    end

    def release(id, count)
      @lock.synchronize do
        entry = @by_id[id]
        next if entry.nil? || (entry.sendings -= count).positive?

        @by_id.delete(id)
        @by_object.delete(entry.object)
      end
    end

    # Releases all but these, which are what a copy of the bridge took over, each as if sent once.
    def keep_only(ids)
      kept = @by_id.slice(*ids).each_value { |entry| entry.sendings = 1 }
      @by_id = kept
      @by_object.select! { |_, entry| kept.key?(entry.id) }
    end
  end
end
