# For exceptions that a failed system call causes.
module SystemError
  macro included
    extend ::SystemError::ClassMethods
  end

  @os_error : Errno?

  def os_error : Errno?
    @os_error
  end

  # :nodoc:
  def with_os_error(@os_error : Errno?) : self
    self
  end

  module ClassMethods
    def from_errno(message : String? = nil, errno : Errno = Errno.value, **options)
      from_os_error(message, errno, **options)
    end

    def from_os_error(message : String?, os_error : Errno?, **options)
      text = {build_message(message, **options), os_error.try(&.message)}.to_a.compact.join(": ")
      new_from_os_error(text, os_error, **options).with_os_error(os_error)
    end

    protected def build_message(message : String?, **options) : String?
      message
    end

    protected def new_from_os_error(message : String, os_error : Errno?, **options)
      new(message, **options)
    end
  end
end
