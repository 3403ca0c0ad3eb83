/** Every class that a Fault names. A built program has no compiler, so it is given the code to make each beforehand. */
export const FAULT_CLASSES: readonly string[] = [
  "Exception",
  "ArgumentError",
  "DivisionByZeroError",
  "IndexError",
  "KeyError",
  "NilAssertionError",
  "NotImplementedError",
  "OverflowError",
  "TypeCastError",
  "Base64::Error",
  "IO::Error",
  "OpenSSL::Error",
  "OpenSSL::Cipher::Error",
  "OpenSSL::Digest::UnsupportedError",
  "Regex::Error",
  "Time::Location::InvalidTZDataError",
];
