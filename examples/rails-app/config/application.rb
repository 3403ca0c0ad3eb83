require "rails"
require "action_controller/railtie"
require "securerandom"
require "zoisite/rails"

module Quotes
  class Application < Rails::Application
    config.load_defaults 6.1
    config.root = File.expand_path("..", __dir__)
    config.cache_classes = config.eager_load = Rails.env.production?
    config.consider_all_requests_local = Rails.env.development?
    config.logger = ActiveSupport::Logger.new($stderr)
    config.log_level = :warn
    # This application keeps no sessions, so its secret need not last.
    config.secret_key_base = SecureRandom.hex(64)
  end
end
