module Anyolite
  # Ships scripts inside a program. This Ruby has no portable bytecode, so a script's "bytecode" is its own text.
  module Preloader
    @@contents : Hash(String, Array(UInt8)) = {} of String => Array(UInt8)

    def self.add_content(filename : String, bytes : Array(UInt8)) : Nil
      @@contents[filename] = bytes
    end

    # :nodoc:
    def self.has_content?(filename : String) : Bool
      @@contents.has_key?(filename)
    end

    def self.execute_bytecode_from_cache_or_file(rb : RbInterpreter, filename : String) : RbRef
      bytes = @@contents[filename]?
      bytes ? rb.execute_bytecode(bytes, filename) : rb.load_bytecode_from_file(filename)
    end

    def self.transform_script_to_bytecode(filename : String, target_filename : String) : Nil
      File.write(target_filename, File.read(filename))
    end

    def self.transform_script_to_bytecode_array(filename : String) : Array(UInt8)
      File.read(filename).bytes
    end

    # :nodoc:
    def self.script_in(bytes : Array(UInt8), filename : String) : String
      script = String.new(Bytes.new(bytes.size) { |index| bytes[index] })
      if script.starts_with?("RITE0")
        raise ArgumentError.new("#{filename} is mruby bytecode (.mrb), which this Ruby cannot run: load the script that it was made from")
      end
      script
    end

    # These read their files while the program is compiled.
    module AtCompiletime
      # :nodoc:
      TRANSFORMED = {} of String => String

      # Macros cannot write files. This one gives the script to any later `load_bytecode_file` of *target_filename*
      # while compiling, and writes that file when the program gets here.
      macro transform_script_to_bytecode(filename, target_filename)
        {% ::Anyolite::Preloader::AtCompiletime::TRANSFORMED[target_filename] = read_file(filename) %}
        ::Anyolite::Preloader.add_content({{ target_filename }}, {{ read_file(filename) }}.bytes)
        ::File.write({{ target_filename }}, {{ read_file(filename) }})
      end

      macro load_bytecode_file(filename)
        unless ::Anyolite::Preloader.has_content?({{ filename }})
          {% if content = ::Anyolite::Preloader::AtCompiletime::TRANSFORMED[filename] || read_file?(filename) %}
            ::Anyolite::Preloader.add_content({{ filename }}, {{ content }}.bytes)
          {% else %}
            ::Anyolite::Preloader.add_content({{ filename }}, ::File.read({{ filename }}).bytes)
          {% end %}
        end
      end

      macro load_bytecode_array_from_file(filename)
        ::Anyolite::Preloader.add_content({{ filename }}, {{ read_file(filename) }}.bytes)
      end

      macro transform_script_to_bytecode_string(filename)
        {{ read_file(filename) }}
      end
    end
  end
end
