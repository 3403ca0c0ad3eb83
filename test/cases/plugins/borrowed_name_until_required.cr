# A type that has the name of one of Ruby's libraries answers to it until that library is required.
require "anyolite"

class Logger
  def self.kind : String
    "Crystal's"
  end
end

module App
  def self.logger : Logger
    Logger.new
  end
end

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, App)
  Anyolite.eval(<<-RUBY)
    own = App.logger
    module Plugin
      puts Logger.kind
    end
    require "logger"
    p Logger::WARN, own.is_a?(Logger)
    RUBY
end
