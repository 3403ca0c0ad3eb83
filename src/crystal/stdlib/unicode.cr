# Options for case conversion and normalisation. The character data is Node's.
module Unicode
  @[Flags]
  enum CaseOptions
    ASCII
    Turkic
    Fold
  end

  enum NormalizationForm
    NFD
    NFC
    NFKD
    NFKC
  end

  def self.valid?(bytes : Bytes) : Bool
    String.new(bytes).valid_encoding?
  end
end
