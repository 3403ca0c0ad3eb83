# frozen_string_literal: true

# The names of io/console. Ruby cannot control a terminal here, so every stream answers as one that is not a terminal does.
class IO
  def self.console(*) = nil

  %i[winsize winsize= raw raw! cooked cooked! getch echo= echo? noecho getpass console_mode console_mode= iflush oflush ioflush
     cursor cursor= pressed? check_winsize_changed].each do |name|
    define_method(name) { |*| raise Errno::ENOTTY, "IO##{name}: the embedded Ruby cannot control a terminal" }
  end

  def beep = self << "\a"
  def goto(row, column) = self << "\e[#{Integer(row) + 1};#{Integer(column) + 1}H"
  def goto_column(column) = self << "\e[#{Integer(column) + 1}G"
  def erase_line(mode) = self << "\e[#{mode.to_i}K"
  def erase_screen(mode) = self << "\e[#{mode.to_i}J"
  def clear_screen = erase_screen(2).goto(0, 0)

  { cursor_up: "A", cursor_down: "B", cursor_right: "C", cursor_left: "D", scroll_forward: "S", scroll_backward: "T" }.each do |name, code|
    define_method(name) { |count| self << "\e[#{Integer(count)}#{code}" }
  end
end
