/** What to say about a name from Crystal's standard library that a program cannot see. */

/** The names that each module outside the prelude defines. */
const DEFINED_BY: Record<string, string> = {
  anyolite: "Anyolite",

  benchmark: "Benchmark",
  big: "BigInt BigFloat BigDecimal BigRational",
  bit_array: "BitArray",
  complex: "Complex",
  csv: "CSV",
  digest: "Digest",
  ecr: "ECR",
  file_utils: "FileUtils",
  html: "HTML",
  http: "HTTP HTTP::Client HTTP::Server HTTP::Handler HTTP::Request HTTP::WebSocket HTTP::FormData",
  ini: "INI",
  json: "JSON",
  levenshtein: "Levenshtein",
  log: "Log",
  mime: "MIME",
  oauth: "OAuth",
  oauth2: "OAuth2",
  openssl: "OpenSSL",
  option_parser: "OptionParser",
  semantic_version: "SemanticVersion",
  socket: "Socket IPSocket TCPSocket TCPServer UDPSocket UNIXSocket UNIXServer",
  string_pool: "StringPool",
  string_scanner: "StringScanner",
  sync: "Sync",
  "system/group": "System::Group",
  "system/user": "System::User",
  uri: "URI",
  uuid: "UUID",
  wait_group: "WaitGroup",
  weak_ref: "WeakRef",
  xml: "XML",
  yaml: "YAML",
};

/** The names that are left out, by the reason. */
const LEFT_OUT: Record<string, string> = {
  "all fibers run on one thread": "Thread Fiber::ExecutionContext",
  "use Random::PCG32 or Random::Secure": "Random::ISAAC",
  "read the document with XML.parse": "XML::Reader",
};

const keyListing = (table: Record<string, string>, name: string): string | undefined =>
  Object.keys(table).find((key) => table[key].split(" ").includes(name));

export function libraryHint(name: string): string | undefined {
  const reason = name.startsWith("LibC::") ? "it runs Crystal without C" : keyListing(LEFT_OUT, name);
  if (reason) return `${name} is not supported by zoisite: ${reason}.`;
  const module = keyListing(DEFINED_BY, name);
  return module && `Add \`require "${module}"\`.`;
}
