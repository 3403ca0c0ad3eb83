class UNIXServer < UNIXSocket
  include Socket::Server

  # Makes the socket's file, which must not exist.
  def initialize(path : Path | String, type : Type = :stream, backlog : Int = SOMAXCONN)
    super(type: type, path: path.to_s, descriptor: nil)
    bind_to(UNIXAddress.new(path).to_handle, path.to_s, backlog).try { |failure| raise failure }
  end

  def accept? : UNIXSocket?
    accept_as(UNIXSocket.new(type: @type, path: @path, descriptor: nil))
  end

  # Node always removes the file, so one that is to stay is moved aside meanwhile.
  def close(delete : Bool = true) : Nil
    path = @path
    return super() if delete || closed? || !path || !File.exists?(path)
    aside = "#{path}.#{Random::Secure.hex(8)}"
    File.rename(path, aside)
    super()
    File.rename(aside, path)
  end
end
