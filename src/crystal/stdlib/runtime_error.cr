# A failure of the system or of the library's own machinery.
class RuntimeError < Exception
  include SystemError
end
