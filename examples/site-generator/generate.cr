# Builds a static site whose template filters are Ruby plugins.
#
#   zoisite run generate.cr -- SITE_FOLDER OUTPUT_FOLDER
require "anyolite"
require "./src/*"

abort "Usage: zoisite run generate.cr -- SITE_FOLDER OUTPUT_FOLDER", 2 unless ARGV.size == 2
source, output = ARGV.map { |folder| Path[folder] }

begin
  Anyolite::RbInterpreter.create do |rb|
    Anyolite.wrap(rb, Site::Page)
    filters = Site::Filters.new(rb, source / "plugins")
    layout = Site::Template.new(File.read(source / "layout.html"), filters)

    Dir.mkdir_p(output)
    Dir.children(source / "pages").select(&.ends_with?(".md")).sort.each do |name|
      page = Site::Page.parse(File.basename(name, ".md"), File.read(source / "pages" / name))
      File.write(output / "#{page.slug}.html", layout.render(page))
      puts "#{name} -> #{page.slug}.html"
    end
  end
rescue error : Site::Error | File::Error | Anyolite::RbError
  abort "generate: #{error.message}"
end
