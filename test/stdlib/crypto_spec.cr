require "spec"
require "crypto/bcrypt/password"
require "openssl"

# The expected values come from libxcrypt, Python's hashlib and the openssl command.
describe Crypto::Bcrypt do
  it "verifies a hash made elsewhere, and its own" do
    stored = Crypto::Bcrypt::Password.new("$2a$04$abcdefghijklmnopqrstuuDquYVKNGbM6sPqJTwNHdkN7dQ6zg7dG")
    {stored.verify("harbour"), stored.verify("harbor")}.should eq({true, false})
    Crypto::Bcrypt::Password.create("é", cost: 4).verify("é").should be_true
    expect_raises(Crypto::Bcrypt::Error, "Invalid cost") { Crypto::Bcrypt::Password.create("a", cost: 3) }
  end
end

describe OpenSSL do
  it "digests, signs and derives" do
    OpenSSL::Digest.new("SHA224").update("harbour").hexfinal.should eq("756ed567f670f97fd861f83515d7a60c954706c41395e9258cc282c1")
    OpenSSL::HMAC.hexdigest(:sha1, "key", "harbour").should eq("d7c6f1d84421c1696abfd0794c77df24b7eadaca")
    OpenSSL::PKCS5.pbkdf2_hmac("harbour", "salt", 3, :sha256, 8).hexstring.should eq("6c6354cb067600a7")
    expect_raises(OpenSSL::Digest::UnsupportedError, "SHA0") { OpenSSL::Digest.new("SHA0") }
  end

  it "encrypts and decrypts" do
    cipher = OpenSSL::Cipher.new("aes-128-cbc")
    cipher.key, cipher.iv = "k" * 16, "i" * 16
    secret = cipher.update("harbour") + cipher.final
    secret.hexstring.should eq("dd90d22bfb433b7becbb23b513a209d8")
    cipher.decrypt
    String.new(cipher.update(secret) + cipher.final).should eq("harbour")
    cipher.key = "x" * 16
    expect_raises(OpenSSL::Cipher::Error, "bad decrypt") { cipher.update(secret) + cipher.final }
  end

  it "refuses a cipher whose tag it could not give or check" do
    expect_raises(OpenSSL::Cipher::Error, "authenticated") { OpenSSL::Cipher.new("aes-128-gcm").update("a") }
  end
end
