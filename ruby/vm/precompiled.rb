# frozen_string_literal: true

module Zoisite
  # Parsing is most of what `require` takes, so the image holds the most used libraries as bytecode. None is loaded until it is asked for.
  module VM
    PRECOMPILED_FILES = %w[json.rb json/*.rb json/ext/**/*.rb ostruct.rb yaml.rb psych.rb psych/**/*.rb erb.rb erb/*.rb cgi/{escape,util}.rb
                           time.rb date.rb forwardable.rb forwardable/*.rb securerandom.rb random/formatter.rb timeout.rb].freeze

    library = RbConfig::CONFIG["rubylibdir"]
    PRECOMPILED = Dir.glob(PRECOMPILED_FILES, base: library).to_h do |name|
      path = File.join(library, name)
      [path, Compiler.compile_file(path).to_binary]
    end.freeze

    # Ruby asks this for each file that it loads.
    def Compiler.load_iseq(path) = PRECOMPILED[path]&.then { |bytecode| load_from_binary(bytecode) }
  end
end
