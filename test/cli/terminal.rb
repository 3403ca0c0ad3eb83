# Runs a command on a terminal of its own. Our input is what is typed there, and our output what it shows.
require "io/console"
require "pty"

screen, keyboard, pid = PTY.spawn(*ARGV)
screen.winsize = [40, 120]
Thread.new { loop { keyboard.write($stdin.readpartial(4096)) } }.report_on_exception = false
begin
  loop { $stdout.syswrite(screen.readpartial(4096)) }
rescue EOFError, Errno::EIO
  status = Process.wait2(pid).last
  exit(status.exitstatus || (128 + status.termsig))
end
