class QuotesController < ApplicationController
  rescue_from(Pricing::UnknownItem) { |error| render json: { error: error.message, sku: error.sku }, status: :not_found }

  def show
    render json: Pricing.quote(params.require(:sku), params.fetch(:count, 1).to_i)
  end
end
