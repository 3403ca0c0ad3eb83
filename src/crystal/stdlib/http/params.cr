require "../uri"

module HTTP
  alias Params = URI::Params
end
