module Site
  class Error < Exception
  end

  # One source file: `name: value` lines, a blank line, then Markdown. Plugins receive it as a Ruby object.
  class Page
    getter slug : String
    getter text : String

    def self.parse(slug : String, source : String) : Page
      header, _, text = source.partition("\n\n")
      fields = header.lines.to_h do |line|
        name, colon, value = line.partition(':')
        raise Error.new("#{slug}: expected `name: value`, not #{line.inspect}") if colon.empty?
        {name.strip, value.strip}
      end
      new(slug, fields, text)
    end

    def initialize(@slug : String, @fields : Hash(String, String), @text : String)
    end

    def field(name : String) : String
      name == "content" ? Markdown.to_html(@text) : @fields[name]? || raise Error.new("#{@slug}: no field named #{name}")
    end

    def word_count : Int32
      @text.scan(/\w+/).size
    end
  end
end
