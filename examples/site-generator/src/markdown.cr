require "html"

# A small part of Markdown: headings, lists, paragraphs, emphasis, code and links.
module Site::Markdown
  def self.to_html(text : String) : String
    text.strip.split(/\n{2,}/).join("\n") { |block| block_html(block) }
  end

  private def self.block_html(block : String) : String
    case block
    when /\A(\#{1,6}) (.+)\z/ then "<h#{$1.size}>#{inline_html($2)}</h#{$1.size}>"
    when /\A- /               then "<ul>#{block.lines.join { |line| "<li>#{inline_html(line.lchop("- "))}</li>" }}</ul>"
    else                           "<p>#{inline_html(block)}</p>"
    end
  end

  private def self.inline_html(text : String) : String
    HTML.escape(text).gsub(/`(?<code>.+?)`|\*(?<emphasis>.+?)\*|\[(?<label>.+?)\]\((?<url>.+?)\)/) do |_, found|
      next "<code>#{found["code"]}</code>" if found["code"]?
      found["url"]? ? %(<a href="#{found["url"]}">#{found["label"]}</a>) : "<em>#{found["emphasis"]}</em>"
    end
  end
end
