class HealthController < ApplicationController
  def show
    render json: { worker: Process.pid, bridge: Zoisite.stats[:pid] }
  end
end
