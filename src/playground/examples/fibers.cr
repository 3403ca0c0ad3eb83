# This program needs no Ruby, so none is downloaded.
finished = Channel(String).new

{"hare" => 30, "tortoise" => 300, "fox" => 150}.each do |name, time|
  spawn do
    sleep time.milliseconds
    finished.send name
  end
end

1.upto(3) { |place| puts "#{place}. #{finished.receive}" }
