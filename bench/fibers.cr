size = 503
channels = Array.new(size) { Channel(Int32).new }
done = Channel(Int32).new
size.times do |i|
  spawn do
    inbox, outbox = channels[i], channels[(i + 1) % size]
    loop do
      token = inbox.receive
      token == 0 ? done.send(i) : outbox.send(token - 1)
    end
  end
end
t = Process.times.utime
channels[0].send(5_000_000)
puts done.receive
puts Process.times.utime - t
