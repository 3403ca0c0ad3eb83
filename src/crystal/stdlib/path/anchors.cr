# How a path begins: with a drive (on Windows only), a root, both or neither.
struct Path
  # A drive letter, a device prefix such as `\\.`, or a UNC share.
  private DRIVE = /\A(?: [a-z]:
    | [\\\/]{2} [.?] (?![^\\\/])
    | [\\\/]{2} (?:[\w.~!$&'()*+,;=-]|%[0-9a-f]{2})+ [\\\/] [^\\\/"\[\]:|<>+=;,*?\0-\x1f]+ (?![^\\\/]) )/ix

  def drive_and_root : {String?, String?}
    drive = windows? ? @name.scrub[DRIVE]? : nil
    rest = drive ? @name[drive.size..] : @name
    {drive, !rest.empty? && separator?(rest[0]) ? rest[0, 1] : nil}
  end

  def drive : Path?
    drive_and_root[0].try { |text| named(text) }
  end

  def root : Path?
    drive_and_root[1].try { |text| named(text) }
  end

  def anchor : Path?
    anchor_text.empty? ? nil : named(anchor_text)
  end

  def absolute? : Bool
    drive, root = drive_and_root
    !root.nil? && (posix? || !drive.nil?)
  end

  def relative? : Bool
    !absolute?
  end

  protected def anchor_text : String
    drive, root = drive_and_root
    "#{drive}#{root}"
  end

  protected def after_anchor : String
    @name.byte_slice(anchor_text.bytesize)
  end

  private def device? : Bool
    drive = drive_and_root[0]
    !drive.nil? && drive.size == 3
  end
end
