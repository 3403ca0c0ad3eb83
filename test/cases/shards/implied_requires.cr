# A standard module brings the others that it brings in Crystal.
require "json"
require "mime/media_type"

p Base64.strict_encode("tea"), StringPool.new.get("jam"), HTTP::Status::OK.code
