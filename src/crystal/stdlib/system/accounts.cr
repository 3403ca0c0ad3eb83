# :nodoc:
#
# Accounts, as the files under /etc list them. Node cannot ask a directory service.
module System::Accounts
  # Gives the includer `find_by` and `find_by?`. Each line of *file* has a name, a password and an id, and then more.
  macro listed_in(file, kind)
    class NotFoundError < Exception
    end

    {% for key, column in {name: 0, id: 2} %}
      def self.find_by?(*, {{key}} : String) : self?
        fields = System::Accounts.rows({{file}}).find { |row| row[{{column}}]? == {{key}} }
        new(fields) if fields
      end

      def self.find_by(*, {{key}} : String) : self
        find_by?({{key}}: {{key}}) || raise NotFoundError.new("No such " + {{kind}} + ": " + {{key}})
      end
    {% end %}
  end

  def self.rows(file : String) : Array(Array(String))
    File::Info.readable?(file) ? File.read_lines(file).map(&.split(':')) : [] of Array(String)
  end
end
