# Passes a token round a ring of fibers. Prints who held it last, and the milliseconds of processor time.
SIZE   = 503
PASSES = 5_000_000

channels = Array.new(SIZE) { Channel(Int32).new }
done = Channel(Int32).new
SIZE.times do |index|
  spawn do
    inbox, outbox = channels[index], channels[(index + 1) % SIZE]
    loop do
      token = inbox.receive
      token == 0 ? done.send(index) : outbox.send(token - 1)
    end
  end
end

before = Process.times.utime
channels.first.send(PASSES)
puts done.receive, (Process.times.utime - before) * 1000
