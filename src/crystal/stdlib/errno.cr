# The error codes of system calls, numbered as on Linux.
enum Errno
  {% for name, number in {
    NONE: 0, EPERM: 1, ENOENT: 2, ESRCH: 3, EINTR: 4, EIO: 5, ENXIO: 6, E2BIG: 7, ENOEXEC: 8, EBADF: 9, ECHILD: 10, EAGAIN: 11,
    ENOMEM: 12, EACCES: 13, EFAULT: 14, EBUSY: 16, EEXIST: 17, EXDEV: 18, ENODEV: 19, ENOTDIR: 20, EISDIR: 21, EINVAL: 22,
    ENFILE: 23, EMFILE: 24, ENOTTY: 25, ETXTBSY: 26, EFBIG: 27, ENOSPC: 28, ESPIPE: 29, EROFS: 30, EMLINK: 31, EPIPE: 32,
    EDOM: 33, ERANGE: 34, EDEADLK: 35, ENAMETOOLONG: 36, ENOSYS: 38, ENOTEMPTY: 39, ELOOP: 40, EOVERFLOW: 75, EILSEQ: 84,
    ENOTSOCK: 88, EDESTADDRREQ: 89, EMSGSIZE: 90, EPROTOTYPE: 91, ENOPROTOOPT: 92, EPROTONOSUPPORT: 93, ENOTSUP: 95,
    EAFNOSUPPORT: 97, ENETDOWN: 100, ENOBUFS: 105, EISCONN: 106, EADDRINUSE: 98, EADDRNOTAVAIL: 99, ENETUNREACH: 101, ECONNABORTED: 103, ECONNRESET: 104, ENOTCONN: 107,
    ETIMEDOUT: 110, ECONNREFUSED: 111, EHOSTUNREACH: 113, EALREADY: 114, EINPROGRESS: 115, EDQUOT: 122, ECANCELED: 125
  } %}
    {{name}} = {{number}}
  {% end %}

  # The cause of the last failure.
  def self.value : Errno
    named(last_name)
  end

  def self.value=(errno : Errno) : Nil
    set_last_name(errno.to_s)
  end

  # :nodoc:
  #
  # The runtime knows an error by its name, or by its number in digits if it has none.
  def self.named(name : String) : Errno
    parse?(name) || new(name.to_i? || EIO.value)
  end

  def message : String
    Errno.message_of(to_s)
  end

  @[Native("system.lastErrno", context: true)]
  private def self.last_name : String
  end

  @[Native("system.setErrno", context: true)]
  private def self.set_last_name(name : String) : Nil
  end

  @[Native("system.errnoMessage")]
  protected def self.message_of(name : String) : String
  end
end
