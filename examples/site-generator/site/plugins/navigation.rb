# frozen_string_literal: true

# Filters that call back into the Crystal page.
module Filters
  WORDS_PER_MINUTE = 200

  def self.with_reading_time(text, page)
    "#{text} · #{page.word_count} words, #{page.word_count.fdiv(WORDS_PER_MINUTE).ceil} min"
  end

  def self.heading_anchors(html, page)
    html.gsub(%r{<h2>(.+?)</h2>}) do
      heading = Regexp.last_match(1)
      %(<h2 id="#{page.slug}-#{heading.downcase.scan(/\w+/).join("-")}">#{heading}</h2>)
    end
  end
end
