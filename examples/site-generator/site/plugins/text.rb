# frozen_string_literal: true

# Filters that change the text alone.
module Filters
  ESCAPES = { "&" => "&amp;", "<" => "&lt;", ">" => "&gt;" }.freeze

  def self.escape(text, _page)
    text.gsub(/[&<>]/, ESCAPES)
  end

  def self.typography(text, _page)
    text.gsub(" -- ", " – ").gsub("...", "…")
  end

  def self.long_date(text, _page)
    Time.utc(*text.split("-").map(&:to_i)).strftime("%-d %B %Y")
  end
end
