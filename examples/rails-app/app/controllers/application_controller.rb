class ApplicationController < ActionController::API
  around_action :report_crystal_time

  # The call that finds the bridge dead raises this. The next has a new one.
  rescue_from(Zoisite::BridgeClosed) { render json: { error: "try again" }, status: :service_unavailable }

  private

  def report_crystal_time
    Thread.current[:crystal_milliseconds] = 0
    yield
    response.headers["Server-Timing"] = "crystal;dur=#{Thread.current[:crystal_milliseconds].round(3)}"
  end
end
