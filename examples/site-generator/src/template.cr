# Fills each `{{ field | filter | filter }}` with a field of the page, passed through the filters in turn.
class Site::Template
  def initialize(@source : String, @filters : Filters)
  end

  def render(page : Page) : String
    @source.gsub(/\{\{(.+?)\}\}/) do |_, found|
      field, *filters = found[1].split('|').map(&.strip)
      filters.reduce(page.field(field)) { |text, filter| @filters.apply(filter, text, page) }
    end
  end
end
