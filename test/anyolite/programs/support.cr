# Rows that test/anyolite/support.js turns into assertions, in both languages.
require "anyolite"

def check(rule : String, actual, expected)
  puts "row\t#{rule}\t#{actual.inspect}\t#{expected.inspect}"
end

# The class of what the block raises: the Ruby class for an `RbError`.
def raised(&) : String
  yield
  "nothing"
rescue error : Anyolite::RbError
  error.class_name
rescue error
  error.class.name
end

RUBY_CHECKS = <<-'RUBY'
  def check(rule, expected)
    actual = begin
      yield.inspect
    rescue Exception => error
      "#{error.class}: #{error.message.inspect}"
    end
    puts "row\t#{rule}\t#{actual}\t#{expected.inspect}"
  end

  def refuses(rule, kind, *parts)
    check(rule, [kind, parts]) do
      yield
    rescue Exception => error
      [error.class, parts.all? { |part| error.message.include?(part) } ? parts : error.message]
    end
  end
  RUBY

def with_ruby(&)
  Anyolite::RbInterpreter.create do |rb|
    rb.execute_script_line(RUBY_CHECKS)
    yield rb
  end
end
