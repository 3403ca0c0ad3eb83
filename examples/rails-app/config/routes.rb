Rails.application.routes.draw do
  get "quote", to: "quotes#show"
  get "health", to: "health#show"
end
