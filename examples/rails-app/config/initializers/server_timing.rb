# Adds up the time that each request spends in Crystal, for its Server-Timing header.
ActiveSupport::Notifications.subscribe("call.zoisite") do |event|
  Thread.current[:crystal_milliseconds] = Thread.current[:crystal_milliseconds].to_f + event.duration
end
