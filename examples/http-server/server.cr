# An HTTP server whose routes are Ruby plugins. It listens on 127.0.0.1, and stops at Ctrl-C.
#
#     zoisite run examples/http-server/server.cr [-- PORT [FOLDER]]
require "./routes"

port = (ARGV[0]? || "8080").to_i? || abort "The port must be a number, not #{ARGV[0].inspect}", 2
folder = ARGV[1]? || File.join(__DIR__, "plugins")

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, Routes)
  Dir.children(folder).select(&.ends_with?(".rb")).sort.each do |name|
    rb.load_script_from_file(File.join(folder, name))
  rescue error : Anyolite::RbError
    STDERR.puts "Skipped #{name}: #{error.message}"
  end

  server = HTTP::Server.new([HTTP::ErrorHandler.new, HTTP::CompressHandler.new]) { |context| Routes.serve(context) }
  Process.on_terminate { server.close unless server.closed? }
  puts "Listening on http://#{server.bind_tcp(port)}"
  server.listen
  puts "Stopped"
end
