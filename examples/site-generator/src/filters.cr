require "anyolite"

# The filters that plugins define: methods of the Ruby module `Filters`, each taking the text and the page.
class Site::Filters
  def initialize(rb : Anyolite::RbInterpreter, folder : Path)
    rb.execute_script_line("module Filters; end")
    Dir.children(folder).select(&.ends_with?(".rb")).sort.each { |name| rb.load_script_from_file((folder / name).to_s) }
  end

  def apply(name : String, text : String, page : Page) : String
    raise Error.new("no plugin defines the filter #{name}") unless Anyolite.does_class_respond_to("Filters", name)
    Anyolite.call_rb_method_of_class("Filters", name, [text, page], cast_to: String)
  end
end
